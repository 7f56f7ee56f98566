// The exact parts of math.h and fenv.h.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>
#include <errno.h>
#include <fenv.h>
#include <float.h>
#include <math.h>

int main(void) {
  volatile double half = 2.5, zero = 0, three = 3;
  assert(floor(-half) == -3 && ceil(half) == 3 && round(half) == 3 && rint(half) == 2);
  assert(lround(-half) == -3 && sqrt(half * half) == half && fabsf(-half) == half);
  assert(isnan(zero / zero) && isinf(-1 / zero) && !isfinite(1 / zero) && signbit(-zero));
  assert(fpclassify(DBL_MIN / three) == FP_SUBNORMAL && isnormal((long double)DBL_MIN / three));
  assert(fmax(NAN, half) == half && fmin(half, three) == half && copysign(half, -zero) == -half);
  assert(fmod(-100, three) == -1 && remainder(7.5, three) == 1.5 && remainder(5, three) == -1);
  assert(remainder(4.5, three) == -1.5 && isnan(fmod(half, zero)) && fdim(half, three) == 0);
  int exponent;
  double whole;
  assert(frexp(half, &exponent) == 0.625 && exponent == 2 && modf(half, &whole) == 0.5);
  assert(ldexp(three, -1075) == 0x1p-1073 && isinf(ldexpl(half, 1 << 30)) && cos(zero) == 1);
  assert(errno == ERANGE && isnan(sqrt(-three)) && errno == EDOM);
  assert(nextafter(1, zero) == 1 - 0x1p-53 && nextafterf(zero, -1) == -0x1p-149f);
  assert(pow(2, -three) == 0.125 && pow(three, 2) == 9 && isnan(nan("1")));
  double nearest = 1 / three;
  assert(fesetround(FE_UPWARD) == 0 && fegetround() == FE_UPWARD);
  assert(1 / three > nearest && rint(half) == 3);
}
