// Functions whose results differ between libraries. They are modelled only at the arguments for
// which C's annex on IEEE-754 fixes the result, and a few more where it is exact.

enum {
  ERANGE = 34,
};

static double pole(void) {
  *__errno_location() = ERANGE;
  return -__builtin_inf();
}

static double inexact(void) {
  __ctrbmc_unsupported("an inexact function of math.h");
  return 0;
}

double sin(double value) {
  return value == 0               ? value
         : value != value         ? value
         : __builtin_isinf(value) ? __ctrbmc_domain_error()
                                  : inexact();
}

float sinf(float value) {
  return sin(value);
}

double cos(double value) {
  return value == 0               ? 1
         : value != value         ? value
         : __builtin_isinf(value) ? __ctrbmc_domain_error()
                                  : inexact();
}

float cosf(float value) {
  return cos(value);
}

double tan(double value) {
  return value == 0               ? value
         : value != value         ? value
         : __builtin_isinf(value) ? __ctrbmc_domain_error()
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
         : value == 0                 ? pole()
         : value < 0                  ? __ctrbmc_domain_error()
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
         : base != base || exponent != exponent ? base + exponent
                                                : inexact();
}

float powf(float base, float exponent) {
  return pow(base, exponent);
}
