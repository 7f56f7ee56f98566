// The bug lies three million iterations deep.
// run: --only-technique hunt --timeout 20
// expect: FAILED
#include <assert.h>

int main(void) {
  unsigned state = 1;
  unsigned steps = 0;
  while (steps < 3000000) {
    state = state * 1664525U + 1013904223U;
    steps++;
  }
  assert(state % 2 == 0);
}
