// The loop ends only by wrapping, and the trace still lists an input that nothing reads.
// run: --only-technique closed-form --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique closed-form --validate-passes -DBUG=1
// expect: FAILED
// output: unused =
#include <assert.h>

unsigned nondet_uint(void);

int main(void) {
  unsigned unused = nondet_uint();
  unsigned x = 12;
  while (x >= 7) {
    x += 3;
  }
  assert(x == 2 + BUG);
}
