// Safe, but unrolling shows that only after 1000 iterations. Contraction needs none.
#include <assert.h>

int nondet_int(void);

int main(void) {
  int x = 1, y = 0;
  while (y < 1000 && nondet_int()) {
    x += y;
    y++;
  }
  assert(x >= y);
}
