// The published example of the inner contractor, in exact integers.
// run: --dump-contract
// expect: 0
// output: S_out +empty$
// output: x in \[20, 29\], y in \[0, 20\]$
// output: S_boundary +x in \[20, 29\], y in \[21, 30\]$
// run: --incremental
// expect: FAILED
#include <assert.h>

unsigned nondet_unsigned(void);
void __VERIFIER_assume(int);

int main(void) {
  unsigned x = nondet_unsigned();
  unsigned y = nondet_unsigned();
  __VERIFIER_assume(x >= 20 && x <= 30);
  __VERIFIER_assume(y <= 30);
  assert(x >= y);
}
