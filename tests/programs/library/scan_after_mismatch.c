// The arguments of scanf must fit all of its format, however far the input matches.
// run: "-DCALL=sscanf(\"x\", \"%d %d\", &a)"
// expect: FAILED
// output: needs more arguments than it gets in sscanf
// run: "-DCALL=sscanf(\"1 x\", \"%d,%*d%d\", &a, &b)"
// expect: FAILED
// output: does not have the type that its format needs in sscanf
// run: "-DCALL=sscanf(\"x\", \"%d %d\", &a)" --no-precondition-check
// expect: SUCCESSFUL
// run: "-DCALL=assert(sscanf(\"1 x\", \"%d,%*d%%%ld%[^]%]\", &a, &b, c) == 1 && b == 7)"
// expect: SUCCESSFUL
// run: "-DCALL=sscanf(\"x\", \"%d%\", &a)"
// expect: UNKNOWN
#include <assert.h>
#include <stdio.h>

int main(void) {
  int a;
  long b = 7;
  char c[4];
  CALL;
}
