// The objects of an inlined function die when it returns.
// run: --incremental --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --incremental --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

static int *address(int *outer) {
  int inner = 1;
  int *chosen = BUG ? &inner : outer;
  return chosen;
}

int main(void) {
  int x = 1;
  assert(*address(&x) == 1);
}
