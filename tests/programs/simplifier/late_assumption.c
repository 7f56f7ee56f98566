// An early return after an assertion does not excuse it.
// run: --incremental --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --incremental --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int x = nondet_int();
  assert(!BUG || x != 9);
  if (x > 5) {
    return 0;
  }
  assert(x != 9);
}
