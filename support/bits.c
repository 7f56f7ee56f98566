// Arithmetic on machine integers of any width.
#include "support/bits.h"

#include <string.h>

static bool is_negative(Bits value, unsigned width, bool is_signed) {
  return is_signed && (value & bits_sign_bit(width)) != 0;
}

static Bits magnitude(Bits value, unsigned width, bool is_signed) {
  return is_negative(value, width, is_signed) ? bits_truncate(-value, width) : value;
}

unsigned bits_length(Bits value) {
  uint64_t high = (uint64_t)(value >> 64);
  if (high) {
    return 128 - __builtin_clzll(high);
  }
  return value ? 64 - __builtin_clzll((uint64_t)value) : 0;
}

unsigned bits_trailing_zeros(Bits value) {
  return value ? bits_length(value & -value) - 1 : BITS_MAXIMUM_WIDTH;
}

Bits bits_divide(Bits left, Bits right, unsigned width, bool is_signed) {
  Bits quotient =
      right ? magnitude(left, width, is_signed) / magnitude(right, width, is_signed) : ~(Bits)0;
  bool negative = is_negative(left, width, is_signed) != is_negative(right, width, is_signed);
  return bits_truncate(negative ? -quotient : quotient, width);
}

Bits bits_remainder(Bits left, Bits right, unsigned width, bool is_signed) {
  if (!right) {
    return left;
  }
  Bits rest = magnitude(left, width, is_signed) % magnitude(right, width, is_signed);
  return bits_truncate(is_negative(left, width, is_signed) ? -rest : rest, width);
}

Bits bits_shift_left(Bits value, Bits distance, unsigned width) {
  return distance >= width ? 0 : bits_truncate(value << (unsigned)distance, width);
}

Bits bits_shift_right(Bits value, Bits distance, unsigned width, bool is_signed) {
  if (!is_signed) {
    return distance >= width ? 0 : value >> (unsigned)distance;
  }
  unsigned places = distance >= width ? width - 1 : (unsigned)distance;
  return bits_truncate((Bits)(bits_signed(value, width) >> places), width);
}

bool bits_less(Bits left, Bits right, unsigned width, bool is_signed) {
  return is_signed ? bits_signed(left, width) < bits_signed(right, width) : left < right;
}

bool bits_add_overflows(Bits left, Bits right, unsigned width, bool is_signed) {
  Bits sum = bits_truncate(left + right, width);
  return is_signed ? is_negative((left ^ sum) & (right ^ sum), width, true) : sum < left;
}

bool bits_subtract_overflows(Bits left, Bits right, unsigned width, bool is_signed) {
  Bits difference = left - right;
  return is_signed ? is_negative((left ^ right) & (left ^ difference), width, true) : left < right;
}

bool bits_multiply_overflows(Bits left, Bits right, unsigned width, bool is_signed) {
  Bits product;
  if (__builtin_mul_overflow(magnitude(left, width, is_signed), magnitude(right, width, is_signed),
                             &product)) {
    return true;
  }
  bool negative = is_negative(left, width, is_signed) != is_negative(right, width, is_signed);
  return product > bits_mask(width - is_signed) + negative;
}

char *bits_format(char text[BITS_TEXT_SIZE], Bits value, unsigned width, bool is_signed) {
  char *start = text + BITS_TEXT_SIZE - 1;
  *start = '\0';
  Bits rest = magnitude(value, width, is_signed);
  do {
    *--start = (char)('0' + (int)(rest % 10));
    rest /= 10;
  } while (rest);
  if (is_negative(value, width, is_signed)) {
    *--start = '-';
  }
  return memmove(text, start, strlen(start) + 1);
}
