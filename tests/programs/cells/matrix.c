// Two dimensions; the twin leaves out a column.
// run: --only-technique cell --validate-passes --no-malloc-may-fail -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --no-malloc-may-fail --max-k 1 --timeout 1 -DBUG=1
// expect: UNKNOWN
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

int a[300][500];

int main(void) {
  for (int i = 0; i < 300; i++) {
    for (int j = BUG; j < 500; j++) {
      a[i][j] = i + j + 1;
    }
  }
  for (int i = 0; i < 300; i++) {
    for (int j = 0; j < 500; j++) {
      assert(a[i][j] > i);
    }
  }
}
