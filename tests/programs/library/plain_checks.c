// Checks that cannot fail do not make a proof less vacuous.
// run: "-DFIRST=fprintf(stderr, \"start\")"
// expect: SUCCESSFUL
// output: vacuous.*this loop never ends
// run: "-DFIRST=fflush(stdout); errno = 0"
// expect: SUCCESSFUL
// output: vacuous.*this loop never ends
// run: "-DFIRST=int n; scanf(\"%d\", &n)"
// expect: SUCCESSFUL
// output: vacuous.*this loop never ends
// run: "-DFIRST=fflush(stdout); ready = 1"
// expect: SUCCESSFUL
// never: vacuous
// run: -DFIRST=stdout=0;fflush(stdout);fputc(1,stdout)
// expect: FAILED
#include <assert.h>
#include <errno.h>
#include <stdio.h>

volatile int ready;

int main(void) {
  FIRST;
  while (!ready) {
  }
  assert(ready == 1);
}
