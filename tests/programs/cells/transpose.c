// Rows are padded. In the twin an index runs over into the next row, which padding must not hide.
// run: --only-technique cell --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --no-standard-checks --max-k 1 --timeout 1 -DBUG=1
// expect: UNKNOWN
#include <assert.h>

int main(void) {
  int a[1000][1000], b[1000][1000];
  for (int i = 0; i < 1000; i++) {
    for (int j = 0; j < 1000; j++) {
      b[j][i] = a[i][j];
    }
  }
  for (int i = 0; BUG && i < 999; i++) {
    b[i][1000] = 0;
  }
  for (int i = 0; i < 1000; i++) {
    for (int j = 0; j < 1000; j++) {
      assert(b[j][i] == a[i][j]);
    }
  }
}
