// The program itself picks one cell, after its loops; the twin also picks the one that they skip.
// run: --only-technique cell --validate-passes -DFIRST=1
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --max-k 1 --timeout 1 -DFIRST=0
// expect: UNKNOWN
// run: -DFIRST=0
// expect: FAILED
#include <assert.h>

int nondet_int(void);

int main(void) {
  int n = nondet_int();
  if (n < 2 || n > 100000) return 0;
  int a[n];
  for (int i = 1; i < n; i++) a[i] = 2 * i;
  int k = nondet_int();
  if (k >= FIRST && k < n) assert(a[k] == 2 * k);
}
