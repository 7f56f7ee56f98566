// The models keep the faults that the real functions would meet.
// run: -DFAULT=0
// expect: SUCCESSFUL
// run: "-DFAULT=strcpy(small, \"abcd\")"
// expect: FAILED
// run: "-DFAULT=printf(\"%d %s\", 1, freed)"
// expect: FAILED
// run: "-DFAULT=puts(memset(small, 1, 4))"
// expect: FAILED
// run: "-DFAULT=sprintf(small, \"%d\", 1000)"
// expect: FAILED
// run: "-DFAULT=realloc(freed, 2)"
// expect: FAILED
// run: "-DFAULT=memcpy(\"abc\", small, 1)"
// expect: FAILED
// run: "-DFAULT=*(char *)malloc(1) = 0"
// expect: FAILED
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  char small[4] = "";
  char *freed = malloc(1);
  free(freed);
  FAULT;
}
