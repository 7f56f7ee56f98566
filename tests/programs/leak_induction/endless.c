// No execution ends, so none reaches a check. The twins lose the block before the loop, late in the
// loop from a variable or from a cell, and before a recursion without end.
// run: --only-technique induction --property safety.prp -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique induction --property safety.prp --max-k 2 -DBUG=1
// expect: UNKNOWN
// run: --only-technique induction --property safety.prp --max-k 2 -DBUG=2
// expect: UNKNOWN
// run: --only-technique induction --property safety.prp --max-k 2 -DBUG=3
// expect: UNKNOWN
// run: --only-technique induction --property safety.prp --max-k 2 -DBUG=4
// expect: UNKNOWN
#include <stdlib.h>

int nondet_int(void);

void *cells[4];

static void descend(void) {
  descend();
}

int main(void) {
  void *block = malloc(8);
  cells[2] = malloc(8);
  if (BUG == 1 || BUG == 4) {
    block = NULL;
  }
  if (BUG == 4) {
    descend();
  }
  for (unsigned i = 0;; i++) {
    if (BUG == 2 && i == 5000) {
      block = NULL;
    }
    if (BUG == 3 && i == 5000) {
      cells[nondet_int() & 3] = NULL;
    }
  }
}
