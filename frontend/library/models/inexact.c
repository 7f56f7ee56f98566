// Functions whose results differ between libraries. They are modelled only at the arguments for
// which C's annex on IEEE-754 fixes the result, and a few more where it is exact.

enum {
  EDOM = 33,
  ERANGE = 34,
};

static double failure(int error, double result) {
  *__errno_location() = error;
  return result;
}

static double inexact(void) {
  __ctrbmc_unsupported("an inexact function of math.h");
  return 0;
}

double sin(double value) {
  return value == 0               ? value
         : value != value         ? value
         : __builtin_isinf(value) ? failure(EDOM, __builtin_nan(""))
                                  : inexact();
}

float sinf(float value) {
  return sin(value);
}

double cos(double value) {
  return value == 0               ? 1
         : value != value         ? value
         : __builtin_isinf(value) ? failure(EDOM, __builtin_nan(""))
                                  : inexact();
}

float cosf(float value) {
  return cos(value);
}

double tan(double value) {
  return value == 0               ? value
         : value != value         ? value
         : __builtin_isinf(value) ? failure(EDOM, __builtin_nan(""))
                                  : inexact();
}

float tanf(float value) {
  return tan(value);
}

double exp(double value) {
  return value == 0                   ? 1
         : value == -__builtin_inf()  ? 0
         : !__builtin_isfinite(value) ? value
                                      : inexact();
}

float expf(float value) {
  return exp(value);
}

double log(double value) {
  return value == 1                   ? 0
         : value == 0                 ? failure(ERANGE, -__builtin_inf())
         : value < 0                  ? failure(EDOM, __builtin_nan(""))
         : !__builtin_isfinite(value) ? value
                                      : inexact();
}

float logf(float value) {
  return log(value);
}

double pow(double base, double exponent) {
  // Powers of two, and squares of short numbers, need no rounding in either type.
  if (base == 2 && __builtin_fabs(exponent) < 126 && exponent == (int)exponent) {
    return ldexp(1, (int)exponent);
  }
  if (exponent == 2 && __builtin_fabs(base) < 4096 && base == (int)base) {
    return base * base;
  }
  return base == 1 || exponent == 0             ? 1
         : exponent == 1                        ? base
         : base != base || exponent != exponent ? __builtin_nan("")
                                                : inexact();
}

float powf(float base, float exponent) {
  return pow(base, exponent);
}
