// A main that reads only the first few arguments can be proved, and no other is proved wrongly.
// run: "-DUSE=assert(!argv[argc]); fprintf(stderr, \"usage: %s\", *argv)"
// expect: SUCCESSFUL
// run: "-DUSE=if (argc > 5 && argv[5][0] == 45) return argv[5][1]"
// expect: SUCCESSFUL
// run: "-DUSE=return argv[1][0]"
// expect: FAILED
// run: "-DUSE=if (argc > 2) return argv[2][1]"
// expect: FAILED
// run: "-DUSE=assert(argc < 1000 || !argv[1])"
// expect: FAILED
// run: "-DUSE=if (argc > 6) assert(argv[6][0] != 120)"
// expect: FAILED
// output: \[assertion\]
// run: "-DUSE=argc--; assert(argc < 2 || argv[argc][0] != 120)"
// expect: FAILED
// output: \[assertion\]
// run: "-DUSE=char **rest = &argv[1]; assert(argc < 3 || rest[1][0] != 120)"
// expect: FAILED
// output: \[assertion\]
// run: "-DUSE=char first[7]; for (int i = 0; i < argc; i++) first[i] = argv[i][0]"
// expect: FAILED
// output: first
// run: "-DUSE=if (!argv[0][0]) { argv[0][0] = 1; puts(argv[0]); }"
// expect: FAILED
#include <assert.h>
#include <stdio.h>

int main(int argc, char **argv) {
  USE;
}
