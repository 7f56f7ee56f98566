// The loop never ends, and only a late iteration can fail.
// run: --only-technique closed-form --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique closed-form --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>

int main(void) {
  for (unsigned x = 0;; x += 6) {
    assert((x ^ 0xfffffff0u) != 3 + BUG);
  }
}
