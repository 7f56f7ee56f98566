// The edges of what is defined, and undefined operations that are not evaluated.
// run:
// expect: SUCCESSFUL
// run: --only-technique hunt -DONE_RUN
// expect: SUCCESSFUL
#include <assert.h>
#include <limits.h>
#include <math.h>

unsigned nondet_unsigned(void);

int main(void) {
  double edges[] = {2147483647.9, -2147483648.9, -0.9, 4294967295.5};
  assert((int)edges[0] == INT_MAX && (int)edges[1] == INT_MIN);
  assert((unsigned)edges[2] == 0 && (unsigned)edges[3] == UINT_MAX);
  float least = -2147483648.0f;
  assert((int)least == INT_MIN);
  for (unsigned distance = 0; distance < 40; distance++) {
    assert(distance >= 32 || (1u << distance) >> distance == 1);
  }
#ifndef ONE_RUN
  double zero = 0;
  assert(isnan(zero / zero) && !signbit(fabs(zero / zero)) && signbit(-NAN));
  assert(1u << (nondet_unsigned() & 31));
#endif
}
