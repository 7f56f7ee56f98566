// A sum of known cells; in the twin, a store between the loops makes the guess false.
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
  for (int i = 0; i < n; i++) {
    a[i] = 3;
  }
  if (BUG && n > 5000) {
    a[5000] = 4;
  }
  int sum = 0;
  for (int i = 0; i < n; i++) {
    sum += a[i];
  }
  assert(sum == 3 * n);
}
