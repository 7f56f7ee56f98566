// The loops step pointers; in the twin, the copy stops one cell short.
// run: --only-technique cell --validate-passes --no-malloc-may-fail -DSHORT=0
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --no-malloc-may-fail --max-k 1 --timeout 1 -DSHORT=1
// expect: UNKNOWN
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

static void copy(int *to, const int *from, int count) {
  while (count-- > SHORT) *to++ = *from++;
}

int main(void) {
  int n = nondet_int();
  if (n < 1 || n > 100000) return 0;
  int *a = malloc(n * sizeof(int));
  int *b = malloc(n * sizeof(int));
  copy(a, b, n);
  for (int i = 0; i < n; i++) assert(a[i] == b[i]);
}
