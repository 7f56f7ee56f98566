// Needs the same choice five thousand times, and then the other one.
// run: --only-technique hunt --timeout 20
// expect: FAILED
#include <assert.h>

int __VERIFIER_nondet_int(void);

int main(void) {
  int count = 0;
  while (__VERIFIER_nondet_int() && count < 100000) {
    count++;
  }
  assert(count < 5000 || count == 100000);
}
