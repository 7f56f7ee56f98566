// An allocation that fits nowhere must not hide a violation, and freed blocks take no room.
// run: -DCASE=1 --no-malloc-may-fail --only-technique bounded
// expect: FAILED
// output: table\[size\]
// run: -DCASE=2 --no-malloc-may-fail --32
// expect: FAILED
// alone: never proved
// run: -DCASE=3 --no-malloc-may-fail
// expect: FAILED
// alone: never proved
// run: -DCASE=4 --no-malloc-may-fail
// expect: FAILED
// alone: never proved
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int size = nondet_int();
#if CASE == 1
  int table[4] = {0};
  if (size < -1 || size > 3) {
    return 0;
  }
  table[size] = 1;
#elif CASE == 2
  for (int i = 0; i < 6; i++) {
    char *block = malloc(1u << 30);
    if ((uintptr_t)block % 8) {
      return 0;
    }
    free(block);
  }
  assert(0);
#elif CASE == 3
  for (int i = 0; i < 3; i++) {
    assert(i < 2 || size != -1);
  }
#endif
  char *last = malloc(size);
  assert((uintptr_t)last % 8 == 0);
  assert(CASE != 4 || size != -1);
}
