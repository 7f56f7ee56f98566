// Floating-point arithmetic, done by the host in the format's own C type so that it rounds once.
// Operands and results pass through volatile objects to pin each operation between the changes of
// rounding mode.
#include "support/floating.h"

#include <assert.h>
#include <fenv.h>
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

_Static_assert(LDBL_MANT_DIG == 64, "long double must be the x87 format");

// Holds every value of every format exactly.
typedef __float128 Quad;

// glibc has these under any compiler, but declares them only for GCC.
#if !__HAVE_FLOAT128
Quad sqrtf128(Quad value);
Quad roundf128(Quad value);
Quad nearbyintf128(Quad value);
Quad fmaf128(Quad left, Quad right, Quad addend);
Quad strtof128(const char *text, char **end);
int strfromf128(char *text, size_t size, const char *format, Quad value);
#endif

enum {
  X87_WIDTH = 80,
  X87_INTEGER_BIT = 63,
  MAXIMUM_DIGITS = 36,
};

unsigned floating_exponent_width(unsigned width) {
  return width == 32 ? 8 : width == 64 ? 11 : 15;
}

unsigned floating_precision(unsigned width) {
  return width - floating_exponent_width(width) - (width == X87_WIDTH);
}

Bits floating_infinity(unsigned width) {
  return bits_mask(width - 1) & ~bits_mask(floating_precision(width) - 1);
}

Bits floating_nan(unsigned width) {
  return floating_infinity(width) | (Bits)1 << (floating_precision(width) - 2);
}

static Bits with_regular_integer_bit(Bits value, unsigned width) {
  if (width != X87_WIDTH) {
    return value;
  }
  Bits integer_bit = (Bits)1 << X87_INTEGER_BIT;
  bool has_exponent = bits_truncate(value, width - 1) >> (X87_INTEGER_BIT + 1) != 0;
  return has_exponent ? value | integer_bit : value & ~integer_bit;
}

bool floating_is_nan(Bits value, unsigned width) {
  return bits_truncate(with_regular_integer_bit(value, width), width - 1) >
         floating_infinity(width);
}

typedef union HostValue {
  Bits bits;
  float single;
  double twice;
  long double extended;
  Quad quad;
} HostValue;

static Bits finish(Bits result, unsigned width) {
  result = bits_truncate(result, width);
  return floating_is_nan(result, width) ? floating_nan(width) : result;
}

static void enter_rounding(Rounding rounding) {
  if (rounding == ROUNDING_DOWN) {
    fesetround(FE_DOWNWARD);
  } else if (rounding == ROUNDING_UP) {
    fesetround(FE_UPWARD);
  } else if (rounding == ROUNDING_TO_ZERO) {
    fesetround(FE_TOWARDZERO);
  }
}

static void leave_rounding(Rounding rounding) {
  if (rounding != ROUNDING_NEAREST) {
    fesetround(FE_TONEAREST);
  }
}

// `member` selects the format, and `suffix` its functions in math.h.
#define DEFINE_APPLY(member, suffix)                                                               \
  static void apply_##member(FloatingOperation operation, Rounding rounding,                       \
                             const volatile HostValue *in, volatile HostValue *out) {              \
    switch (operation) {                                                                           \
    case FLOATING_ADD:                                                                             \
      out->member = in[0].member + in[1].member;                                                   \
      break;                                                                                       \
    case FLOATING_SUBTRACT:                                                                        \
      out->member = in[0].member - in[1].member;                                                   \
      break;                                                                                       \
    case FLOATING_MULTIPLY:                                                                        \
      out->member = in[0].member * in[1].member;                                                   \
      break;                                                                                       \
    case FLOATING_DIVIDE:                                                                          \
      out->member = in[0].member / in[1].member;                                                   \
      break;                                                                                       \
    case FLOATING_SQUARE_ROOT:                                                                     \
      out->member = sqrt##suffix(in[0].member);                                                    \
      break;                                                                                       \
    case FLOATING_ROUND:                                                                           \
      out->member = rounding == ROUNDING_AWAY ? round##suffix(in[0].member)                        \
                                              : nearbyint##suffix(in[0].member);                   \
      break;                                                                                       \
    case FLOATING_MULTIPLY_ADD:                                                                    \
      out->member = fma##suffix(in[0].member, in[1].member, in[2].member);                         \
      break;                                                                                       \
    }                                                                                              \
  }

DEFINE_APPLY(single, f)
DEFINE_APPLY(twice, )
DEFINE_APPLY(extended, l)
DEFINE_APPLY(quad, f128)

static unsigned operand_count(FloatingOperation operation) {
  if (operation == FLOATING_SQUARE_ROOT || operation == FLOATING_ROUND) {
    return 1;
  }
  return operation == FLOATING_MULTIPLY_ADD ? 3 : 2;
}

Bits floating_apply(FloatingOperation operation, unsigned width, Rounding rounding,
                    const Bits *operands) {
  volatile HostValue in[3];
  volatile HostValue out = {0};
  for (unsigned i = 0; i < operand_count(operation); i++) {
    in[i].bits = with_regular_integer_bit(operands[i], width);
  }
  enter_rounding(rounding);
  if (width == 32) {
    apply_single(operation, rounding, in, &out);
  } else if (width == 64) {
    apply_twice(operation, rounding, in, &out);
  } else if (width == X87_WIDTH) {
    apply_extended(operation, rounding, in, &out);
  } else {
    apply_quad(operation, rounding, in, &out);
  }
  leave_rounding(rounding);
  return finish(out.bits, width);
}

// Orders all values but NaN, with both zeros equal.
static SignedBits rank(Bits value, unsigned width) {
  SignedBits size = (SignedBits)bits_truncate(with_regular_integer_bit(value, width), width - 1);
  return value & bits_sign_bit(width) ? -size : size;
}

bool floating_equal(Bits left, Bits right, unsigned width) {
  return !floating_is_nan(left, width) && rank(left, width) == rank(right, width);
}

bool floating_less(Bits left, Bits right, unsigned width) {
  return !floating_is_nan(left, width) && !floating_is_nan(right, width) &&
         rank(left, width) < rank(right, width);
}

static Quad widen(Bits value, unsigned width) {
  HostValue host = {.bits = with_regular_integer_bit(value, width)};
  if (width == 32) {
    return host.single;
  }
  if (width == 64) {
    return host.twice;
  }
  return width == X87_WIDTH ? host.extended : host.quad;
}

#define CONVERT(out, width, value)                                                                 \
  do {                                                                                             \
    if ((width) == 32) {                                                                           \
      (out).single = (float)(value);                                                               \
    } else if ((width) == 64) {                                                                    \
      (out).twice = (double)(value);                                                               \
    } else if ((width) == X87_WIDTH) {                                                             \
      (out).extended = (long double)(value);                                                       \
    } else {                                                                                       \
      (out).quad = (Quad)(value);                                                                  \
    }                                                                                              \
  } while (0)

Bits floating_convert(Bits value, unsigned from_width, unsigned to_width, Rounding rounding) {
  volatile Quad exact = widen(value, from_width);
  volatile HostValue out = {0};
  enter_rounding(rounding);
  CONVERT(out, to_width, exact);
  leave_rounding(rounding);
  return finish(out.bits, to_width);
}

Bits floating_from_integer(Bits value, unsigned integer_width, bool is_signed, unsigned width,
                           Rounding rounding) {
  if (value == 0) {
    // Conversion routines that subtract a bias give -0 when rounding down.
    return 0;
  }
  volatile Bits as_unsigned = value;
  volatile SignedBits as_signed = bits_signed(value, integer_width);
  volatile HostValue out = {0};
  enter_rounding(rounding);
  if (is_signed) {
    CONVERT(out, width, as_signed);
  } else {
    CONVERT(out, width, as_unsigned);
  }
  leave_rounding(rounding);
  return finish(out.bits, width);
}

Bits floating_to_integer(Bits value, unsigned width, unsigned integer_width, bool is_signed) {
  Bits invalid = bits_sign_bit(integer_width);
  Quad exact = widen(value, width);
  bool negative = exact < 0;
  Quad size = negative ? -exact : exact;
  if (!(size < 0x1p128)) {
    return invalid;
  }
  Bits whole = (Bits)size;
  Bits most_negative = is_signed ? invalid : 0;
  if (whole > (negative ? most_negative : bits_mask(integer_width - is_signed))) {
    return invalid;
  }
  return bits_truncate(negative ? -whole : whole, integer_width);
}

Bits floating_parse(const char *text, unsigned width) {
  HostValue out = {0};
  if (width == 32) {
    out.single = strtof(text, NULL);
  } else if (width == 64) {
    out.twice = strtod(text, NULL);
  } else if (width == X87_WIDTH) {
    out.extended = strtold(text, NULL);
  } else {
    out.quad = strtof128(text, NULL);
  }
  return finish(out.bits, width);
}

char *floating_format(char text[FLOATING_TEXT_SIZE], Bits value, unsigned width) {
  if (floating_is_nan(value, width)) {
    snprintf(text, FLOATING_TEXT_SIZE, "nan");
    return text;
  }
  // Six digits keep small whole numbers out of exponent notation; %g drops trailing zeros.
  for (int digits = 6; digits <= MAXIMUM_DIGITS; digits++) {
    char format[16];
    snprintf(format, sizeof format, "%%.%dg", digits);
    strfromf128(text, FLOATING_TEXT_SIZE, format, widen(value, width));
    if (floating_equal(floating_parse(text, width), value, width)) {
      break;
    }
  }
  return text;
}
