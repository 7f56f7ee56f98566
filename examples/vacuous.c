// Both assertions hold, but the second only because no execution gets to it.
#include <assert.h>

int nondet_int(void);
void __VERIFIER_assume(int condition);

int main(void) {
  int percent = nondet_int();
  __VERIFIER_assume(0 <= percent && percent <= 100);
  assert(percent * 255 / 100 <= 255);
  if (percent > 100) {
    assert(percent == 42);
  }
}
