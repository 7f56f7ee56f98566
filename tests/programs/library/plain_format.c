// A plain format leaves nothing unsupported behind, and does not hide what another format reaches.
// run: "-DSECOND=sprintf(text, \"%-3s%%%c%05.*lx\", \"a\", 98, 2, 1L)" --no-standard-checks --dump-instrumented
// expect: 0
// never: unsupported
// run: "-DSECOND=assert(snprintf(text, 3, \"%hhd%s\", 257, \"ab\") == 3 && text[1] == 97)"
// expect: SUCCESSFUL
// run: "-DSECOND=sprintf(text, \"%f\", 1.0)"
// expect: UNKNOWN
// run: "-DSECOND=sprintf(text, \"%5-d\", 1)"
// expect: UNKNOWN
// run: "-DSECOND=sprintf(text, \"%ls\", L\"a\")"
// expect: UNKNOWN
// run: "-DSECOND=sprintf(text, \"%d%s\", 1)" --no-precondition-check
// expect: UNKNOWN
#include <assert.h>
#include <stdio.h>

int main(void) {
  char text[32];
  sprintf(text, "%d", 1);
  sprintf(text, "%d", 2);
  sprintf(text, "%d", 3);
  SECOND;
}
