// A reversed copy of a variable-length array; the twin leaves out the last cell.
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
  int a[n], b[n];
  for (int i = 0; i < n - BUG; i++) {
    b[i] = a[n - 1 - i];
  }
  for (int k = 0; k < n; k++) {
    assert(a[k] == b[n - 1 - k]);
  }
}
