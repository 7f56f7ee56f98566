// Evaluates and rebuilds operators of any kind.
#include "backend/terms/store.h"

#include <assert.h>

// A value that names no mode of the operation rounds to nearest, here as in the circuits.
static Rounding rounding_of(const Shape *shape, Bits value) {
  bool is_round = shape->kind == TERM_FLOAT_ARITHMETIC && shape->detail == FLOATING_ROUND;
  return value <= (is_round ? ROUNDING_AWAY : ROUNDING_TO_ZERO) ? (Rounding)value
                                                                : ROUNDING_NEAREST;
}

Bits shape_evaluate(const TermStore *store, const Shape *shape, const Bits *values) {
  TermKind kind = shape->kind;
  unsigned width = shape->width;
  unsigned first_width = node_of(store, shape->operands[0])->width;
  unsigned second_width = node_of(store, shape->operands[1])->width;
  switch (kind) {
  case TERM_NOT:
    return bits_truncate(~values[0], width);
  case TERM_AND:
    return values[0] & values[1];
  case TERM_OR:
    return values[0] | values[1];
  case TERM_XOR:
    return values[0] ^ values[1];
  case TERM_ITE:
    return values[0] ? values[1] : values[2];
  case TERM_EQUAL:
    return values[0] == values[1];
  case TERM_UNSIGNED_LESS:
  case TERM_SIGNED_LESS:
    return bits_less(values[0], values[1], first_width, kind == TERM_SIGNED_LESS);
  case TERM_ADD:
    return bits_truncate(values[0] + values[1], width);
  case TERM_SUBTRACT:
    return bits_truncate(values[0] - values[1], width);
  case TERM_MULTIPLY:
    return bits_truncate(values[0] * values[1], width);
  case TERM_UNSIGNED_DIVIDE:
  case TERM_SIGNED_DIVIDE:
    return bits_divide(values[0], values[1], width, kind == TERM_SIGNED_DIVIDE);
  case TERM_UNSIGNED_REMAINDER:
  case TERM_SIGNED_REMAINDER:
    return bits_remainder(values[0], values[1], width, kind == TERM_SIGNED_REMAINDER);
  case TERM_SHIFT_LEFT:
    return bits_shift_left(values[0], values[1], width);
  case TERM_UNSIGNED_SHIFT_RIGHT:
  case TERM_SIGNED_SHIFT_RIGHT:
    return bits_shift_right(values[0], values[1], width, kind == TERM_SIGNED_SHIFT_RIGHT);
  case TERM_UNSIGNED_MULTIPLY_OVERFLOWS:
  case TERM_SIGNED_MULTIPLY_OVERFLOWS:
    return bits_multiply_overflows(values[0], values[1], first_width,
                                   kind == TERM_SIGNED_MULTIPLY_OVERFLOWS);
  case TERM_EXTRACT:
    return bits_truncate(values[0] >> shape->detail, width);
  case TERM_CONCATENATE:
    return values[0] << second_width | values[1];
  case TERM_ZERO_EXTEND:
    return values[0];
  case TERM_SIGN_EXTEND:
    return bits_truncate((Bits)bits_signed(values[0], first_width), width);
  case TERM_FLOAT_ARITHMETIC:
    return floating_apply(shape->detail, width, rounding_of(shape, values[0]), &values[1]);
  case TERM_FLOAT_EQUAL:
    return floating_equal(values[0], values[1], first_width);
  case TERM_FLOAT_LESS:
    return floating_less(values[0], values[1], first_width);
  case TERM_FLOAT_CONVERT:
    return floating_convert(values[1], second_width, width, rounding_of(shape, values[0]));
  case TERM_FLOAT_FROM_INTEGER:
    return floating_from_integer(values[1], second_width, shape->detail, width,
                                 rounding_of(shape, values[0]));
  case TERM_FLOAT_TO_INTEGER:
    return floating_to_integer(values[0], first_width, width, shape->detail);
  case TERM_CONSTANT:
  case TERM_VARIABLE:
  case TERM_ARRAY_VARIABLE:
  case TERM_ARRAY_CONSTANT:
  case TERM_ARRAY_WRITE:
  case TERM_ARRAY_SPLICE:
  case TERM_ARRAY_READ:
    break;
  }
  assert(!"the operands' values do not determine this term");
  return 0;
}

Term shape_build(TermStore *store, const Shape *shape) {
  TermKind kind = shape->kind;
  const Term *operands = shape->operands;
  Term left = operands[0];
  Term right = operands[1];
  switch (kind) {
  case TERM_NOT:
    return term_not(store, left);
  case TERM_AND:
    return term_and(store, left, right);
  case TERM_OR:
    return term_or(store, left, right);
  case TERM_XOR:
    return term_xor(store, left, right);
  case TERM_ITE:
    return term_ite(store, left, right, operands[2]);
  case TERM_EQUAL:
    return term_equal(store, left, right);
  case TERM_UNSIGNED_LESS:
  case TERM_SIGNED_LESS:
    return term_less(store, kind == TERM_SIGNED_LESS, left, right);
  case TERM_ADD:
    return term_add(store, left, right);
  case TERM_SUBTRACT:
    return term_subtract(store, left, right);
  case TERM_MULTIPLY:
    return term_multiply(store, left, right);
  case TERM_UNSIGNED_DIVIDE:
  case TERM_SIGNED_DIVIDE:
    return term_divide(store, kind == TERM_SIGNED_DIVIDE, left, right);
  case TERM_UNSIGNED_REMAINDER:
  case TERM_SIGNED_REMAINDER:
    return term_remainder(store, kind == TERM_SIGNED_REMAINDER, left, right);
  case TERM_SHIFT_LEFT:
    return term_shift_left(store, left, right);
  case TERM_UNSIGNED_SHIFT_RIGHT:
  case TERM_SIGNED_SHIFT_RIGHT:
    return term_shift_right(store, kind == TERM_SIGNED_SHIFT_RIGHT, left, right);
  case TERM_UNSIGNED_MULTIPLY_OVERFLOWS:
  case TERM_SIGNED_MULTIPLY_OVERFLOWS:
    return term_multiply_overflows(store, kind == TERM_SIGNED_MULTIPLY_OVERFLOWS, left, right);
  case TERM_EXTRACT:
    return term_extract(store, left, shape->detail, shape->width);
  case TERM_CONCATENATE:
    return term_concatenate(store, left, right);
  case TERM_ZERO_EXTEND:
  case TERM_SIGN_EXTEND:
    return term_resize(store, kind == TERM_SIGN_EXTEND, left, shape->width);
  case TERM_FLOAT_ARITHMETIC:
    return term_float_apply(store, shape->detail, left, &operands[1]);
  case TERM_FLOAT_EQUAL:
    return term_float_equal(store, left, right);
  case TERM_FLOAT_LESS:
    return term_float_less(store, left, right);
  case TERM_FLOAT_CONVERT:
    return term_float_convert(store, left, right, shape->width);
  case TERM_FLOAT_FROM_INTEGER:
    return term_float_from_integer(store, left, shape->detail, right, shape->width);
  case TERM_FLOAT_TO_INTEGER:
    return term_float_to_integer(store, shape->detail, left, shape->width);
  case TERM_ARRAY_CONSTANT:
    return term_array_constant(store, shape->detail, left);
  case TERM_ARRAY_WRITE:
    return term_array_write(store, left, right, operands[2]);
  case TERM_ARRAY_SPLICE:
    return term_array_splice(store, left, right, operands[2], operands[3], operands[4]);
  case TERM_ARRAY_READ:
    return term_array_read(store, left, right);
  case TERM_CONSTANT:
  case TERM_VARIABLE:
  case TERM_ARRAY_VARIABLE:
    break;
  }
  assert(!"a leaf has no operands to build it from");
  return TERM_NONE;
}
