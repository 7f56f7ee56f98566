// A block is lost although the run never ends, or is blocked later.
// run: -DCASE=1 --memory-leak-check
// expect: FAILED
// alone: never proved
// run: -DCASE=1 --memory-leak-check --only-technique bounded
// expect: FAILED
// run: -DCASE=2 --memory-leak-check
// expect: FAILED
// alone: never proved
// run: -DCASE=3 --memory-leak-check
// expect: FAILED
// alone: never proved
// run: -DCASE=4 --memory-leak-check
// expect: SUCCESSFUL
// run: -DCASE=5 --memory-leak-check
// expect: SUCCESSFUL
// run: -DCASE=2 --memory-leak-check --no-malloc-may-fail
// expect: FAILED
#include <stdlib.h>

int nondet_int(void);
void __VERIFIER_assume(int);
int is_running = 1;

int main(void) {
  int *block = malloc(sizeof(int));
#if CASE == 1
  for (;;) {
    if (nondet_int() == 123456) {
      block = 0;
    }
  }
#elif CASE == 2
  while (is_running) {
    block = malloc(sizeof(int));
  }
#elif CASE == 3
  int loses = nondet_int();
  if (loses) {
    block = 0;
  }
  __VERIFIER_assume(!loses);
#elif CASE == 4
  for (;;) {
    free(block);
    block = malloc(sizeof(int));
  }
#elif CASE == 5
  __VERIFIER_assume(nondet_int() > 0);
#endif
  free(block);
}
