// Loops of any length over a block that is freed; the twin forgets it in one late iteration.
// run: --only-technique induction --memory-leak-check -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique induction --memory-leak-check --max-k 2 -DBUG=1
// expect: UNKNOWN
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int n = nondet_int();
  int *a = n > 0 && n < 100000 ? malloc(n * sizeof *a) : NULL;
  if (!a) {
    return 0;
  }
  for (int i = 0; i < n; i++) {
    for (int j = 0; j < n - 1 - i; j++) {
      if (a[j] > a[j + 1]) {
        int larger = a[j];
        a[j] = a[j + 1];
        a[j + 1] = larger;
      }
    }
    if (BUG && i == 5000) {
      return 1;
    }
  }
  free(a);
}
