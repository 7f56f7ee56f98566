// strerror has a text for every number, and printing it needs no loop.
// run: "-DUSE=fprintf(stderr, \"%s\", strerror(errno))" --unwind 1
// expect: SUCCESSFUL
// run: "-DUSE=puts(strerror(-1))"
// expect: SUCCESSFUL
// run: "-DUSE=char *first = strerror(-1); strerror(-2); puts(first)"
// expect: UNKNOWN
// run: "-DUSE=if (puts(\"a\") < 0) { puts(strerror(errno)); puts(strerror(errno)); }"
// expect: SUCCESSFUL
// run: "-DUSE=char copy[16]; strcpy(copy, strerror(errno))"
// expect: FAILED
// run: "-DUSE=assert(strlen(strerror(ENOSPC)) == 23)"
// expect: SUCCESSFUL
// run: "-DUSE=static const char open[2] = {1, 2}; puts(open)"
// expect: FAILED
// run: "-DUSE=errno = 0; free(malloc(4)); assert(errno == 0)" --no-malloc-may-fail
// expect: SUCCESSFUL
// run: "-DUSE=int *(*find)(void) = __errno_location; *find() = 3; assert(errno == 3)"
// expect: SUCCESSFUL
#include <assert.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  printf("start\n");
  USE;
}
