// An argument can be longer than any buffer that a program is likely to keep for it.
// run: -DCOPY=strcpy(path,argv[1])
// expect: FAILED
// output: invalid write to memory in strcpy
// run: -DCOPY=strncpy(path,argv[1],4) -DSIZE=4
// expect: SUCCESSFUL
#include <string.h>

#ifndef SIZE
#define SIZE 1024
#endif

int main(int argc, char **argv) {
  char path[SIZE];
  if (argc == 2) {
    COPY;
  }
}
