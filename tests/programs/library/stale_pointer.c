// A pointer from before a realloc is invalid even if it equals the new one, and the trace says so.
// run: "-DUSE=if (larger != block) block = larger; *block = 1" --no-malloc-may-fail
// expect: FAILED
// output: the realloc on line 15 made this pointer invalid
// run: -DUSE=free(block) --no-malloc-may-fail
// expect: FAILED
// output: the realloc on line 15
// run: -DUSE=larger[16]=1 --no-malloc-may-fail
// expect: FAILED
// never: the realloc on line
#include <stdlib.h>

int main(void) {
  char *block = calloc(8, 1);
  char *larger = realloc(block, 16);
  USE;
}
