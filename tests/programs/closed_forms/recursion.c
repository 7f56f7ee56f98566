// Linear recursion becomes a counting loop.
// run: --only-technique closed-form --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique closed-form --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>

unsigned nondet_uint(void);

static unsigned twice(unsigned n) {
  return n == 0 ? 0 : twice(n - 1) + 2;
}

int main(void) {
  unsigned n = nondet_uint();
  assert(twice(n) == 2 * n && (!BUG || n != 1000));
}
