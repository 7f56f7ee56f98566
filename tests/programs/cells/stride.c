// Only every other cell is set; the twin reads the others.
// run: --only-technique cell --validate-passes --no-malloc-may-fail -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --no-malloc-may-fail --max-k 1 -DBUG=1
// expect: UNKNOWN
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

int a[1000000];

int main(void) {
  for (int i = 0; i < 1000000; i += 2) {
    a[i] = 7;
  }
  for (int i = 0; i < 500000; i++) {
    assert(a[2 * i + BUG] == 7);
  }
}
