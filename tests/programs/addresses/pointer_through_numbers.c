// However a pointer's address travels, a store through it is not lost.
// run: -DCASE=1
// expect: FAILED
// output: violated: target == 0
// alone: never proved
// run: -DCASE=2
// expect: FAILED
// output: violated: target == 0
// alone: never proved
#include <assert.h>
#include <stdint.h>
#include <string.h>

#define FOUR(n) n, n + 1, n + 2, n + 3
#define SIXTEEN(n) FOUR(n), FOUR(n + 4), FOUR(n + 8), FOUR(n + 12)
#define SIXTY_FOUR(n) SIXTEEN(n), SIXTEEN(n + 16), SIXTEEN(n + 32), SIXTEEN(n + 48)
const unsigned char identity[] = {SIXTY_FOUR(0), SIXTY_FOUR(64), SIXTY_FOUR(128), SIXTY_FOUR(192)};

int main(void) {
  int target = 0, *original = &target, *copy;
#if CASE == 1
  for (unsigned i = 0; i < sizeof copy; i++) {
    memcpy((char *)&copy + i, &identity[((unsigned char *)&original)[i]], 1);
  }
#elif CASE == 2
  char base;
  copy = (int *)((uintptr_t)&base + ((char *)original - &base));
#endif
  *copy = 1;
  assert(target == 0);
}
