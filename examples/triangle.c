// Safe, but only after up to 1000 iterations. A cut at x <= 1000 ends the loop after 46.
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
