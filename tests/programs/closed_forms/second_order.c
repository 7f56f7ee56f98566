// A narrow counter feeds a wider sum.
// run: --only-technique closed-form --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique closed-form --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>

int main(void) {
  long long sum = 0;
  for (int i = -5; i != 1000000001; i += 2) {
    sum += i;
  }
  assert(sum == 500000000LL * 500000000 - 9 + BUG);
}
