// Each cell is made from the one before.
// run: --only-technique cell --validate-passes --no-malloc-may-fail -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --no-malloc-may-fail --max-k 1 --timeout 1 -DBUG=1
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
  a[0] = 0;
  for (int i = 1; i < n; i++) {
    a[i] = a[i - 1] + 2 + (BUG && i == 99999);
  }
  for (int i = 0; i < n; i++) {
    assert(a[i] == 2 * i);
  }
}
