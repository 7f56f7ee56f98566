// The assertion is false, but nothing in this program sets the flag that leads to it.
#include <assert.h>

int ready;

int main(void) {
  while (!ready) {
  }
  assert(1 + 1 == 3);
}
