// A block that only a pending argument points to is not lost.
// run: --memory-leak-check
// expect: SUCCESSFUL
// run: --memory-leak-check --only-technique bounded
// expect: SUCCESSFUL
#include <stdlib.h>

int nondet_int(void);
void __VERIFIER_assume(int);

static int slow_count(void) {
  __VERIFIER_assume(nondet_int());
  int count = 0;
  while (count < 300) {
    count++;
  }
  return count;
}

static void release(int count, void *block) {
  free(block);
}

int main(void) {
  release(slow_count(), malloc(4));
}
