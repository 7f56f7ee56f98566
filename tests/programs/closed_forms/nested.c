// An assertion holds in all but one iteration of a nest.
// run: --only-technique closed-form --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique closed-form --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>

unsigned nondet_uint(void);

int main(void) {
  unsigned n = nondet_uint();
  for (unsigned i = 0; i < n; i++) {
    for (unsigned j = 0; j < 3000000000u; j++) {
      assert(i != 77777777 || j != 3000000000u - BUG * 12345);
    }
  }
}
