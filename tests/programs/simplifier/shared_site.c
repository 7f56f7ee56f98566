// A counterexample replays although only the second call of an inlined reader matters.
// run: --incremental --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --incremental --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

static int read_port(void) {
  return nondet_int();
}

int main(void) {
  read_port();
  int value = read_port();
  assert(!BUG || value != 41);
}
