// The parts of math.h that have one right answer. They set errno as glibc does.

enum {
  // No finite value of any type stays finite and non-zero when scaled further than this.
  WIDEST_SCALE = 40000,
  EDOM = 33,
  ERANGE = 34,
};

// The result where there is no number. Its sign differs between functions and processors.
long double __ctrbmc_domain_error(void) {
  *__errno_location() = EDOM;
  _Bool is_negative;
  return is_negative ? -__builtin_nanl("") : __builtin_nanl("");
}

static long double outside_domain(long double value, long double divisor) {
  return value == value && divisor == divisor ? __ctrbmc_domain_error() : value + divisor;
}

static long double difference(long double left, long double right, long double result) {
  if (__builtin_isinf(result) && __builtin_isfinite(left) && __builtin_isfinite(right)) {
    *__errno_location() = ERANGE;
  }
  return result;
}

static long double within_range(long double value, long double result) {
  if (__builtin_isfinite(value) && value != 0 && (result == 0 || !__builtin_isfinite(result))) {
    *__errno_location() = ERANGE;
  }
  return result;
}

static long double power_of_two(int exponent) {
  union {
    struct {
      unsigned long long significand;
      unsigned short exponent;
    } parts;
    long double value;
  } number = {{1ULL << 63, exponent + 16383}};
  return number.value;
}

long double frexpl(long double value, int *exponent) {
  *exponent = 0;
  if (value == 0 || !__builtin_isfinite(value)) {
    return value;
  }
  int extra = __builtin_isnormal(value) ? 0 : 64;
  union {
    long double value;
    struct {
      unsigned long long significand;
      unsigned short exponent : 15;
    } parts;
  } number = {value * power_of_two(extra)};
  *exponent = number.parts.exponent - 16382 - extra;
  number.parts.exponent = 16382;
  return number.value;
}

// Only the last product can round.
long double ldexpl(long double value, int exponent) {
  int own;
  long double fraction = frexpl(value, &own);
  exponent = own + (exponent > WIDEST_SCALE    ? WIDEST_SCALE
                    : exponent < -WIDEST_SCALE ? -WIDEST_SCALE
                                               : exponent);
  exponent = exponent > 20000 ? 20000 : exponent < -20000 ? -20000 : exponent;
  return within_range(value, fraction * power_of_two(exponent / 2) *
                                 power_of_two(exponent - exponent / 2));
}

// Subtracts the divisor, scaled by falling powers of two. Each step is exact.
long double fmodl(long double value, long double divisor) {
  if (!__builtin_isfinite(value) || divisor != divisor || divisor == 0) {
    return outside_domain(value, divisor);
  }
  long double rest = __builtin_fabsl(value);
  divisor = __builtin_fabsl(divisor);
  while (rest >= divisor) {
    int exponent;
    int ignored;
    long double fraction = frexpl(divisor, &ignored);
    exponent = frexpl(rest, &exponent) < fraction ? exponent - 1 : exponent;
    rest = __builtin_fabsl(rest - ldexpl(fraction, exponent));
  }
  return __builtin_copysignl(rest, value);
}

long double remainderl(long double value, long double divisor) {
  divisor = __builtin_fabsl(divisor);
  long double rest = __builtin_fabsl(divisor < 0x1p16383L ? fmodl(value, 2 * divisor) : value);
  if (!__builtin_isfinite(value) || divisor != divisor || divisor == 0) {
    return outside_domain(value, divisor);
  }
  // A tie goes to the even quotient.
  if (rest > divisor - rest) {
    rest -= divisor;
    rest = rest >= divisor - rest ? rest - divisor : rest;
  }
  rest = rest == 0 ? 0 : rest;
  return __builtin_signbit(value) ? -rest : rest;
}

double frexp(double value, int *exponent) {
  return frexpl(value, exponent);
}

double ldexp(double value, int exponent) {
  return within_range(value, (double)ldexpl(value, exponent));
}

double fmod(double value, double divisor) {
  return fmodl(value, divisor);
}

double remainder(double value, double divisor) {
  return remainderl(value, divisor);
}

float frexpf(float value, int *exponent) {
  return frexpl(value, exponent);
}

float ldexpf(float value, int exponent) {
  return within_range(value, (float)ldexpl(value, exponent));
}

float fmodf(float value, float divisor) {
  return fmodl(value, divisor);
}

float remainderf(float value, float divisor) {
  return remainderl(value, divisor);
}

double scalbn(double value, int exponent) {
  return ldexp(value, exponent);
}

double modf(double value, double *whole) {
  *whole = __builtin_trunc(value);
  return __builtin_copysign(__builtin_isinf(value) ? 0 : value - *whole, value);
}

double fdim(double left, double right) {
  return left <= right ? 0 : difference(left, right, left - right);
}

float scalbnf(float value, int exponent) {
  return ldexpf(value, exponent);
}

float modff(float value, float *whole) {
  *whole = __builtin_truncf(value);
  return __builtin_copysignf(__builtin_isinf(value) ? 0 : value - *whole, value);
}

float fdimf(float left, float right) {
  return left <= right ? 0 : difference(left, right, left - right);
}

long double scalbnl(long double value, int exponent) {
  return ldexpl(value, exponent);
}

long double modfl(long double value, long double *whole) {
  *whole = __builtin_truncl(value);
  return __builtin_copysignl(__builtin_isinf(value) ? 0 : value - *whole, value);
}

long double fdiml(long double left, long double right) {
  return left <= right ? 0 : difference(left, right, left - right);
}

double nextafter(double value, double target) {
  if (value != value || target != target || value == target) {
    return value == target ? target : value + target;
  }
  union {
    double value;
    unsigned long long bits;
  } next = {value == 0 ? __builtin_copysign(0, target) : value};
  next.bits += value == 0 || (value < target) == (value > 0) ? 1 : -1;
  if (value != 0 && !__builtin_isnormal(next.value)) {
    *__errno_location() = ERANGE;
  }
  return next.value;
}

float nextafterf(float value, float target) {
  if (value != value || target != target || value == target) {
    return value == target ? target : value + target;
  }
  union {
    float value;
    unsigned bits;
  } next = {value == 0 ? __builtin_copysignf(0, target) : value};
  next.bits += value == 0 || (value < target) == (value > 0) ? 1 : -1;
  if (value != 0 && !__builtin_isnormal(next.value)) {
    *__errno_location() = ERANGE;
  }
  return next.value;
}
