// A call whose result is not needed still decides whether the assertion is reached.
// run: --incremental --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --incremental --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

static int stop_unless(int condition) {
  while (!condition) {
    exit(0);
  }
  return nondet_int();
}

int main(void) {
  int x = nondet_int();
  stop_unless(x > 0);
  stop_unless(x < 10);
  assert(x > BUG);
}
