// A write at an index that cannot be enumerated may hit the cell that is checked.
// run: --only-technique exhaust --timeout 20
// expect: UNKNOWN
#include <assert.h>

unsigned __VERIFIER_nondet_uint(void);

char cells[1 << 20];

int main(void) {
  cells[77777] = 1;
  cells[(__VERIFIER_nondet_uint() * 3) % sizeof cells] = 0;
  assert(cells[77777] == 1);
}
