// The published example of the outer contractor: y is contracted to [0, 20].
// run: --dump-contract
// expect: 0
// output: S_out +x in \[0, 20\], y in \[21, 4294967295\]$
// output: S_boundary +x in \[0, 19\], y in \[1, 20\]$
// run: --dump-csp
// expect: 0
// output: domain +x in \[0, 20\], y in \[0, 4294967295\]$
// never: S_out
// run: --incremental
// expect: FAILED
#include <assert.h>

unsigned nondet_unsigned(void);
void __VERIFIER_assume(int);

int main(void) {
  unsigned x = nondet_unsigned();
  unsigned y = nondet_unsigned();
  __VERIFIER_assume(x <= 20);
  assert(x >= y);
}
