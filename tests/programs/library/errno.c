// errno changes where glibc may change it, and nowhere else.
// run: "-DCALL=printf(\"a\")"
// expect: FAILED
// run: "-DCALL=perror(0)"
// expect: FAILED
// run: "-DCALL=if (!malloc(1)) return 0"
// expect: FAILED
// run: "-DCALL=sscanf(\"\", \"%d\", &number)"
// expect: FAILED
// run: "-DCALL=fdim(DBL_MAX, -DBL_MAX)"
// expect: FAILED
// run: "-DCALL=sscanf(\"1\", \"%d\", &number); fdim(2, 1); free(0); if (puts(\"a\") < 0) return 0"
// expect: SUCCESSFUL
#include <assert.h>
#include <errno.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

int main(void) {
  int number;
  errno = EINTR;
  CALL;
  assert(errno == EINTR);
}
