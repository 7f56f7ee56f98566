// Machine integers of 1 to 128 bits. A value is kept with all bits above its width clear.
// Division by zero and long shifts follow SMT-LIB, so that every evaluator agrees with the solver.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef unsigned __int128 Bits;
typedef __int128 SignedBits;

enum {
  BITS_MAXIMUM_WIDTH = 128,
  BITS_TEXT_SIZE = 42,
};

static inline Bits bits_mask(unsigned width) {
  return width >= BITS_MAXIMUM_WIDTH ? ~(Bits)0 : ((Bits)1 << width) - 1;
}

static inline Bits bits_truncate(Bits value, unsigned width) {
  return value & bits_mask(width);
}

static inline Bits bits_sign_bit(unsigned width) {
  return (Bits)1 << (width - 1);
}

static inline SignedBits bits_signed(Bits value, unsigned width) {
  unsigned unused = BITS_MAXIMUM_WIDTH - width;
  return (SignedBits)(value << unused) >> unused;
}

// The number of bits up to the highest one that is set.
unsigned bits_length(Bits value);
// 128 for zero.
unsigned bits_trailing_zeros(Bits value);

// x / 0 is all ones (1 for a negative x), and x % 0 is x.
Bits bits_divide(Bits left, Bits right, unsigned width, bool is_signed);
Bits bits_remainder(Bits left, Bits right, unsigned width, bool is_signed);
// A distance of `width` or more shifts everything out.
Bits bits_shift_left(Bits value, Bits distance, unsigned width);
Bits bits_shift_right(Bits value, Bits distance, unsigned width, bool is_signed);
bool bits_less(Bits left, Bits right, unsigned width, bool is_signed);

// Whether the exact result lies outside the type.
bool bits_add_overflows(Bits left, Bits right, unsigned width, bool is_signed);
bool bits_subtract_overflows(Bits left, Bits right, unsigned width, bool is_signed);
bool bits_multiply_overflows(Bits left, Bits right, unsigned width, bool is_signed);

// Writes the value in decimal and returns `text`.
char *bits_format(char text[BITS_TEXT_SIZE], Bits value, unsigned width, bool is_signed);
