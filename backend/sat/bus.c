// Bitwise operators, comparisons, sums and shifts.
#include "backend/sat/bus.h"

#include <assert.h>
#include <string.h>

void bus_constant(Bits value, unsigned width, Literal *result) {
  for (unsigned i = 0; i < width; i++, value >>= 1) {
    result[i] = value & 1 ? LITERAL_TRUE : LITERAL_FALSE;
  }
}

unsigned bus_unsigned_width(Bus bus) {
  while (bus.width > 0 && bus.bits[bus.width - 1] == LITERAL_FALSE) {
    bus.width--;
  }
  return bus.width;
}

unsigned bus_signed_width(Bus bus) {
  while (bus.width > 1 && bus.bits[bus.width - 1] == bus.bits[bus.width - 2]) {
    bus.width--;
  }
  return bus.width;
}

void bus_extend(Literal *bits, bool is_signed, unsigned from_width, unsigned width) {
  for (unsigned i = from_width; i < width; i++) {
    bits[i] = is_signed ? bits[from_width - 1] : LITERAL_FALSE;
  }
}

// Dropping copies of the sign from both operands keeps their order, signed and unsigned.
static unsigned compared_width(Bus left, Bus right) {
  unsigned first = bus_signed_width(left);
  unsigned second = bus_signed_width(right);
  return first > second ? first : second;
}

Literal bus_equal(Circuit *circuit, Bus left, Bus right) {
  // From the top, so that comparisons with neighbouring constants share most gates.
  Literal result = LITERAL_TRUE;
  for (unsigned i = compared_width(left, right); i-- > 0 && result != LITERAL_FALSE;) {
    Literal differs = circuit_xor(circuit, left.bits[i], right.bits[i]);
    result = circuit_and(circuit, result, literal_not(differs));
  }
  return result;
}

static bool is_constant(Bus bus) {
  for (unsigned i = 0; i < bus.width; i++) {
    if (!literal_is_constant(bus.bits[i])) {
      return false;
    }
  }
  return true;
}

Literal bus_less(Circuit *circuit, bool is_signed, Bus left, Bus right) {
  unsigned width = compared_width(left, right);
  unsigned top = width - 1;
  unsigned end = top;
  if (is_constant(right)) {
    end = bus_signed_width(right) - 1;
  }
  // The borrows of left - right, so that a difference shares them.
  Literal less = LITERAL_FALSE;
  for (unsigned i = 0; i < end; i++) {
    less = circuit_majority(circuit, literal_not(left.bits[i]), right.bits[i], less);
  }
  // The leading bits of a constant are all alike, so comparisons with different constants share
  // the test of the bits opposite them.
  if (end < top) {
    Literal sign = right.bits[top];
    Literal leading = literal_not(sign);
    for (unsigned i = top; i-- > end;) {
      leading = circuit_majority(circuit, literal_not(left.bits[i]), sign, leading);
    }
    less = circuit_majority(circuit, leading, sign, less);
  }
  return circuit_majority(circuit, left.bits[top] ^ !is_signed, right.bits[top] ^ is_signed, less);
}

Literal bus_add(Circuit *circuit, const Literal *left, const Literal *right, Literal invert,
                Literal carry, unsigned width, Literal *result) {
  for (unsigned i = 0; i < width; i++) {
    Literal first = left[i];
    Literal second = circuit_xor(circuit, right[i], invert);
    result[i] = circuit_xor3(circuit, first, second, carry);
    carry = circuit_majority(circuit, first, second, carry);
  }
  return carry;
}

static void shift(Circuit *circuit, TermKind kind, Bus value, Bus distance, Literal *result) {
  unsigned width = value.width;
  Literal filler = kind == TERM_SIGNED_SHIFT_RIGHT ? value.bits[width - 1] : LITERAL_FALSE;
  Literal is_far = LITERAL_FALSE;
  memcpy(result, value.bits, width * sizeof(Literal));
  for (unsigned stage = 0, places = 1; stage < distance.width; stage++) {
    if (places >= width) {
      is_far = circuit_or(circuit, is_far, distance.bits[stage]);
      continue;
    }
    for (unsigned step = 0; step < width; step++) {
      bool is_left = kind == TERM_SHIFT_LEFT;
      unsigned to = is_left ? width - 1 - step : step;
      Literal moved = step + places < width ? result[is_left ? to - places : to + places] : filler;
      result[to] = circuit_ite(circuit, distance.bits[stage], moved, result[to]);
    }
    places *= 2;
  }
  for (unsigned i = 0; i < width; i++) {
    result[i] = circuit_ite(circuit, is_far, filler, result[i]);
  }
}

static Literal apply_to_bit(Circuit *circuit, TermKind kind, const Bus *operands, unsigned bit) {
  switch (kind) {
  case TERM_NOT:
    return literal_not(operands[0].bits[bit]);
  case TERM_AND:
    return circuit_and(circuit, operands[0].bits[bit], operands[1].bits[bit]);
  case TERM_OR:
    return circuit_or(circuit, operands[0].bits[bit], operands[1].bits[bit]);
  case TERM_XOR:
    return circuit_xor(circuit, operands[0].bits[bit], operands[1].bits[bit]);
  default:
    return circuit_ite(circuit, operands[0].bits[0], operands[1].bits[bit], operands[2].bits[bit]);
  }
}

void bus_apply(Circuit *circuit, const WordShape *shape, const Bus *operands, Literal *result) {
  TermKind kind = shape->kind;
  unsigned width = shape->width;
  Bus left = operands[0];
  Bus right = operands[1];
  Literal unused[WORD_MAXIMUM_WIDTH];
  switch (kind) {
  case TERM_NOT:
  case TERM_AND:
  case TERM_OR:
  case TERM_XOR:
  case TERM_ITE:
    for (unsigned i = 0; i < width; i++) {
      result[i] = apply_to_bit(circuit, kind, operands, i);
    }
    break;
  case TERM_EQUAL:
    *result = bus_equal(circuit, left, right);
    break;
  case TERM_UNSIGNED_LESS:
  case TERM_SIGNED_LESS:
    *result = bus_less(circuit, kind == TERM_SIGNED_LESS, left, right);
    break;
  case TERM_ADD:
  case TERM_SUBTRACT: {
    Literal subtracts = kind == TERM_SUBTRACT ? LITERAL_TRUE : LITERAL_FALSE;
    bus_add(circuit, left.bits, right.bits, subtracts, subtracts, width, result);
    break;
  }
  case TERM_MULTIPLY:
    bus_multiply(circuit, left.bits, right.bits, width, result);
    break;
  case TERM_UNSIGNED_DIVIDE:
  case TERM_SIGNED_DIVIDE:
    bus_divide(circuit, kind == TERM_SIGNED_DIVIDE, left, right, result, unused);
    break;
  case TERM_UNSIGNED_REMAINDER:
  case TERM_SIGNED_REMAINDER:
    bus_divide(circuit, kind == TERM_SIGNED_REMAINDER, left, right, unused, result);
    break;
  case TERM_SHIFT_LEFT:
  case TERM_UNSIGNED_SHIFT_RIGHT:
  case TERM_SIGNED_SHIFT_RIGHT:
    shift(circuit, kind, left, right, result);
    break;
  case TERM_UNSIGNED_MULTIPLY_OVERFLOWS:
  case TERM_SIGNED_MULTIPLY_OVERFLOWS:
    *result = bus_multiply_overflows(circuit, kind == TERM_SIGNED_MULTIPLY_OVERFLOWS, left, right);
    break;
  case TERM_EXTRACT:
    memcpy(result, left.bits + shape->low, width * sizeof(Literal));
    break;
  case TERM_CONCATENATE:
    memcpy(result, right.bits, right.width * sizeof(Literal));
    memcpy(result + right.width, left.bits, left.width * sizeof(Literal));
    break;
  case TERM_ZERO_EXTEND:
  case TERM_SIGN_EXTEND:
    memcpy(result, left.bits, left.width * sizeof(Literal));
    bus_extend(result, kind == TERM_SIGN_EXTEND, left.width, width);
    break;
  default:
    assert(!"not an operator on words");
  }
}
