// A scalar bounds all cells; the twin skips the first.
// run: --only-technique cell --validate-passes --no-malloc-may-fail -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --no-malloc-may-fail --max-k 1 -DBUG=1
// expect: UNKNOWN
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int n = nondet_int();
  if (n < 1 || n > 1000000) {
    return 0;
  }
  int a[n];
  int largest = 0;
  for (int i = BUG; i < n; i++) {
    if (a[i] > largest) {
      largest = a[i];
    }
  }
  for (int i = 0; i < n; i++) {
    assert(a[i] <= largest);
  }
}
