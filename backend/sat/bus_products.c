// Multipliers and dividers. Their size follows the bits that the operands really have.
#include "backend/sat/bus.h"

#include <string.h>

static unsigned smaller(unsigned left, unsigned right) {
  return left < right ? left : right;
}

static unsigned count_unknown(Bus bus) {
  unsigned count = 0;
  for (unsigned i = 0; i < bus_signed_width(bus); i++) {
    count += !literal_is_constant(bus.bits[i]);
  }
  return count;
}

// Adds or subtracts `value` times `selector`, shifted left by `place`.
static void add_row(Circuit *circuit, Bus value, Literal selector, unsigned place, bool subtracts,
                    Literal *sum) {
  if (selector == LITERAL_FALSE) {
    return;
  }
  Literal row[WORD_MAXIMUM_WIDTH];
  unsigned width = value.width - place;
  // The running sum fits this many bits; higher ones copy its sign.
  unsigned value_width = bus_signed_width(value);
  unsigned sum_width = bus_signed_width((Bus){sum + place, width});
  unsigned needed = smaller(width, (value_width > sum_width ? value_width : sum_width) + 1);
  for (unsigned i = 0; i < needed; i++) {
    row[i] = circuit_and(circuit, value.bits[i], selector);
  }
  Literal invert = subtracts ? LITERAL_TRUE : LITERAL_FALSE;
  bus_add(circuit, sum + place, row, invert, invert, needed, sum + place);
  bus_extend(sum + place, true, needed, width);
}

// A run of ones in the constant costs one subtraction and one addition.
static void multiply_by_constant(Circuit *circuit, Bus value, Bus constant, Literal *result) {
  bool carry = false;
  for (unsigned place = 0; place < value.width; place++) {
    bool is_set = constant.bits[place] == LITERAL_TRUE;
    if (is_set == carry) {
      continue;
    }
    bool starts_run =
        place + 1 < value.width && constant.bits[place + 1] == LITERAL_TRUE &&
        (carry || (place + 2 < value.width && constant.bits[place + 2] == LITERAL_TRUE));
    add_row(circuit, value, LITERAL_TRUE, place, starts_run, result);
    carry = starts_run;
  }
}

void bus_multiply(Circuit *circuit, const Literal *left, const Literal *right, unsigned width,
                  Literal *result) {
  Bus value = {left, width};
  Bus factor = {right, width};
  unsigned in_value = count_unknown(value);
  unsigned in_factor = count_unknown(factor);
  if (in_value < in_factor ||
      (in_value == in_factor && memcmp(left, right, width * sizeof(Literal)) < 0)) {
    value.bits = right;
    factor.bits = left;
  }
  bus_constant(0, width, result);
  if (smaller(in_value, in_factor) == 0) {
    multiply_by_constant(circuit, value, factor, result);
    return;
  }
  // The sign of a narrow factor has a negative weight, and stands for all its copies.
  unsigned rows = bus_signed_width(factor);
  for (unsigned place = 0; place < rows; place++) {
    add_row(circuit, value, factor.bits[place], place, place == rows - 1 && rows < width, result);
  }
}

// Either two set bits are too high together, or the product has at most one bit too many.
Literal bus_multiply_overflows(Circuit *circuit, bool is_signed, Bus left, Bus right) {
  unsigned width = left.width;
  unsigned digits = width - is_signed;
  Literal left_sign = is_signed ? left.bits[width - 1] : LITERAL_FALSE;
  Literal right_sign = is_signed ? right.bits[width - 1] : LITERAL_FALSE;
  Literal overflows = LITERAL_FALSE;
  Literal is_high = LITERAL_FALSE;
  for (unsigned i = 1; i < digits; i++) {
    is_high =
        circuit_or(circuit, is_high, circuit_xor(circuit, right.bits[digits - i], right_sign));
    Literal digit = circuit_xor(circuit, left.bits[i], left_sign);
    overflows = circuit_or(circuit, overflows, circuit_and(circuit, digit, is_high));
  }
  Literal first[WORD_MAXIMUM_WIDTH];
  Literal second[WORD_MAXIMUM_WIDTH];
  Literal product[WORD_MAXIMUM_WIDTH];
  memcpy(first, left.bits, width * sizeof(Literal));
  memcpy(second, right.bits, width * sizeof(Literal));
  first[width] = left_sign;
  second[width] = right_sign;
  bus_multiply(circuit, first, second, width + 1, product);
  Literal expected = is_signed ? product[width - 1] : LITERAL_FALSE;
  return circuit_or(circuit, overflows, circuit_xor(circuit, product[width], expected));
}

// Long division. The running remainder is never wider than the divisor or the digits seen so far.
static void divide_unsigned(Circuit *circuit, Bus left, Bus right, Literal *quotient,
                            Literal *remainder) {
  unsigned width = left.width;
  unsigned digits = bus_unsigned_width(left);
  unsigned divisor_width = bus_unsigned_width(right);
  Literal divisor[WORD_MAXIMUM_WIDTH + 1];
  Literal is_below[WORD_MAXIMUM_WIDTH + 2]; // whether the divisor is below 2^i
  memcpy(divisor, right.bits, width * sizeof(Literal));
  divisor[width] = LITERAL_FALSE;
  is_below[width + 1] = LITERAL_TRUE;
  for (unsigned i = width + 1; i-- > 0;) {
    is_below[i] = circuit_and(circuit, is_below[i + 1], literal_not(divisor[i]));
  }
  Literal is_zero = is_below[0];
  Literal rest[WORD_MAXIMUM_WIDTH + 1];
  unsigned rest_width = 0;
  for (unsigned i = width; i-- > 0;) {
    if (i >= digits) {
      quotient[i] = is_zero;
      continue;
    }
    memmove(rest + 1, rest, rest_width++ * sizeof(Literal));
    rest[0] = left.bits[i];
    Literal reduced[WORD_MAXIMUM_WIDTH + 1];
    Literal fits = bus_add(circuit, rest, divisor, LITERAL_TRUE, LITERAL_TRUE, rest_width, reduced);
    quotient[i] = circuit_and(circuit, fits, is_below[rest_width]);
    rest_width = smaller(rest_width, divisor_width);
    for (unsigned j = 0; j < rest_width; j++) {
      rest[j] = circuit_ite(circuit, quotient[i], reduced[j], rest[j]);
    }
  }
  for (unsigned i = 0; i < width; i++) {
    remainder[i] = i < rest_width ? rest[i] : circuit_and(circuit, is_zero, left.bits[i]);
  }
}

static void negate_if(Circuit *circuit, Literal condition, Bus value, Literal *result) {
  Literal zero[WORD_MAXIMUM_WIDTH];
  bus_constant(0, value.width, zero);
  unsigned needed = smaller(value.width, bus_signed_width(value) + 1);
  bus_add(circuit, zero, value.bits, condition, condition, needed, result);
  bus_extend(result, true, needed, value.width);
}

static Bus magnitude(Circuit *circuit, Bus value, Literal *result) {
  negate_if(circuit, value.bits[value.width - 1], value, result);
  bus_extend(result, false, bus_signed_width(value), value.width);
  return (Bus){result, value.width};
}

void bus_divide(Circuit *circuit, bool is_signed, Bus left, Bus right, Literal *quotient,
                Literal *remainder) {
  if (!is_signed) {
    divide_unsigned(circuit, left, right, quotient, remainder);
    return;
  }
  unsigned width = left.width;
  Literal first[WORD_MAXIMUM_WIDTH];
  Literal second[WORD_MAXIMUM_WIDTH];
  Bus dividend = magnitude(circuit, left, first);
  divide_unsigned(circuit, dividend, magnitude(circuit, right, second), quotient, remainder);
  Literal sign = left.bits[width - 1];
  Literal signs_differ = circuit_xor(circuit, sign, right.bits[width - 1]);
  negate_if(circuit, signs_differ, (Bus){quotient, width}, quotient);
  negate_if(circuit, sign, (Bus){remainder, width}, remainder);
}
