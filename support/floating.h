// IEEE-754 arithmetic on bit patterns, for the widths 32, 64, 80 (x87) and 128. This is the
// reference that constant folding, the interpreter and the solver's circuits all follow.
//
// Every operation that yields a NaN yields floating_nan(). An 80-bit pattern is read as if its
// explicit integer bit were set exactly when its exponent is not zero.
#pragma once

#include "support/bits.h"

// The first four are in the order of x86's FE_* constants.
typedef enum Rounding {
  ROUNDING_NEAREST,
  ROUNDING_DOWN,
  ROUNDING_UP,
  ROUNDING_TO_ZERO,
  ROUNDING_AWAY, // to nearest, ties away from zero; only for FLOATING_ROUND
} Rounding;

typedef enum FloatingOperation {
  FLOATING_ADD,
  FLOATING_SUBTRACT,
  FLOATING_MULTIPLY,
  FLOATING_DIVIDE,
  FLOATING_SQUARE_ROOT,  // one operand
  FLOATING_ROUND,        // one operand: to an integral value
  FLOATING_MULTIPLY_ADD, // three operands, one rounding
} FloatingOperation;

enum {
  FLOATING_TEXT_SIZE = 64,
};

unsigned floating_exponent_width(unsigned width);
// Counts the leading bit, stored or not.
unsigned floating_precision(unsigned width);

// The positive quiet NaN without payload.
Bits floating_nan(unsigned width);
Bits floating_infinity(unsigned width);
bool floating_is_nan(Bits value, unsigned width);

Bits floating_apply(FloatingOperation operation, unsigned width, Rounding rounding,
                    const Bits *operands);
bool floating_equal(Bits left, Bits right, unsigned width);
bool floating_less(Bits left, Bits right, unsigned width);

Bits floating_convert(Bits value, unsigned from_width, unsigned to_width, Rounding rounding);
Bits floating_from_integer(Bits value, unsigned integer_width, bool is_signed, unsigned width,
                           Rounding rounding);
// Truncates. NaN and values outside the integer type give only the top bit, as on x86.
Bits floating_to_integer(Bits value, unsigned width, unsigned integer_width, bool is_signed);

// Reads a decimal or hexadecimal C literal without suffix, rounded once.
Bits floating_parse(const char *text, unsigned width);
// Writes a short decimal that reads back as the same value, or inf, -inf or nan; returns `text`.
char *floating_format(char text[FLOATING_TEXT_SIZE], Bits value, unsigned width);
