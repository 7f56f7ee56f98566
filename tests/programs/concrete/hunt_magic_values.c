// Random values never pass these comparisons, so their operands must steer the search.
// run: --only-technique hunt --timeout 20
// expect: FAILED
#include <assert.h>

unsigned __VERIFIER_nondet_uint(void);
double __VERIFIER_nondet_double(void);

int main(void) {
  unsigned a = __VERIFIER_nondet_uint();
  unsigned b = __VERIFIER_nondet_uint();
  double x = __VERIFIER_nondet_double();
  if (a > 100000 && a < 4000000 && a * 3 + b == 77777777 && x > 1 && x < 9) {
    assert(x * x < 7.3 || x * x > 7.30001);
  }
}
