// No arbitrary state stands for a loop that keeps its new blocks, wherever it keeps them.
// run: -DCASE=1
// expect: FAILED
// alone: never proved
// run: -DCASE=2
// expect: FAILED
// alone: never proved
// run: -DCASE=3
// expect: FAILED
// alone: never proved
#include <assert.h>
#include <stdlib.h>

struct holder {
  int *latest;
} holder;

int main(void) {
  int *slots[500];
  int *latest = 0;
  struct holder *volatile shared = &holder;
  for (int i = 0; i < 500; i++) {
    int *block = malloc(sizeof(int));
    if (!block) {
      return 0;
    }
    *block = 1;
#if CASE == 1
    slots[i] = block;
#elif CASE == 2
    shared->latest = block;
#else
    latest = block;
#endif
  }
  assert(*(CASE == 1 ? slots[0] : CASE == 2 ? shared->latest : latest) == 2);
}
