// The body has two phases.
// run: --only-technique closed-form --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique closed-form --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>

int main(void) {
  int balance = 0;
  for (int day = 0; day < 900000000; day++) {
    if (day < 300000000 + BUG) {
      balance += 2;
    } else {
      balance -= 1;
    }
  }
  assert(balance == 0);
}
