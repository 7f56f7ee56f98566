// Forward operators on floats. Rounding is monotone, so the extremes of an operation lie at the
// corners of its operands. Where the rounding mode is not known, the bounds round outward.
#include "analysis/intervals/operators.h"

typedef struct Roundings {
  Rounding low;
  Rounding high;
} Roundings;

static Roundings roundings_of(Interval mode) {
  if (interval_is_single(mode) && mode.low <= ROUNDING_AWAY) {
    return (Roundings){(Rounding)mode.low, (Rounding)mode.low};
  }
  return (Roundings){ROUNDING_DOWN, ROUNDING_UP};
}

static Bits low_bits(Interval interval) {
  return key_to_bits(interval.type, interval.low);
}

static Bits high_bits(Interval interval) {
  return key_to_bits(interval.type, interval.high);
}

static Interval between(Type type, Bits low, Bits high) {
  if (floating_is_nan(low, type.width) || floating_is_nan(high, type.width)) {
    return interval_top(type);
  }
  Interval range = interval_join(interval_constant(type, low), interval_constant(type, high));
  // A zero between the corners may have either sign.
  range.low -= range.low == 0;
  range.high += range.high == -1;
  return range;
}

static bool holds_zero(Interval interval) {
  return interval.low <= 0 && interval.high >= -1;
}

static bool holds_infinity(Interval interval) {
  Interval top = interval_top(interval.type);
  return interval.low == top.low || interval.high == top.high;
}

// A unary operation takes its operand twice.
static Interval at_corners(FloatingOperation operation, Interval mode, Interval left,
                           Interval right) {
  Roundings roundings = roundings_of(mode);
  Type type = left.type;
  Interval result = interval_empty(type);
  for (unsigned corner = 0; corner < 4; corner++) {
    Bits values[EXPRESSION_MAXIMUM_OPERANDS] = {corner & 1 ? high_bits(left) : low_bits(left),
                                                corner & 2 ? high_bits(right) : low_bits(right)};
    Bits low = floating_apply(operation, type.width, roundings.low, values);
    Bits high = roundings.low == roundings.high
                    ? low
                    : floating_apply(operation, type.width, roundings.high, values);
    result = interval_join(result, between(type, low, high));
  }
  return result;
}

static Interval multiply(Interval mode, Interval left, Interval right) {
  if ((holds_zero(left) && holds_infinity(right)) || (holds_infinity(left) && holds_zero(right))) {
    return interval_top(left.type);
  }
  return at_corners(FLOATING_MULTIPLY, mode, left, right);
}

static Interval square_root(Interval mode, Interval value) {
  Interval defined = interval_slice(value, -1, value.high);
  Interval root = defined;
  if (interval_has_numbers(defined)) {
    root = at_corners(FLOATING_SQUARE_ROOT, mode, defined, defined);
  }
  root.may_be_nan = value.low < -1;
  return root;
}

static Interval convert(Type type, Interval mode, Interval value) {
  Roundings roundings = roundings_of(mode);
  unsigned width = value.type.width;
  if (value.type.kind == TYPE_FLOAT) {
    return between(type, floating_convert(low_bits(value), width, type.width, roundings.low),
                   floating_convert(high_bits(value), width, type.width, roundings.high));
  }
  bool is_signed = type_is_signed(value.type);
  return between(
      type, floating_from_integer(low_bits(value), width, is_signed, type.width, roundings.low),
      floating_from_integer(high_bits(value), width, is_signed, type.width, roundings.high));
}

static Interval truncate_to_integer(Type type, Interval value) {
  unsigned width = value.type.width;
  bool is_signed = type_is_signed(type);
  Bits least = floating_from_integer(type_minimum(type), type.width, is_signed, width, ROUNDING_UP);
  Bits most =
      floating_from_integer(type_maximum(type), type.width, is_signed, width, ROUNDING_DOWN);
  if (value.may_be_nan || floating_less(low_bits(value), least, width) ||
      floating_less(most, high_bits(value), width)) {
    return interval_top(type);
  }
  return interval_range(
      type, key_of_bits(type, floating_to_integer(low_bits(value), width, type.width, is_signed)),
      key_of_bits(type, floating_to_integer(high_bits(value), width, type.width, is_signed)));
}

static Interval negate(Interval value) {
  return interval_range(value.type, -value.high - 1, -value.low - 1);
}

// The results on operands that are numbers.
static Interval on_numbers(const Expression *node, const Interval *operands) {
  switch (node->kind) {
  case OPERATOR_FLOAT_NEGATE:
    return negate(operands[0]);
  case OPERATOR_FLOAT_ABSOLUTE:
    return interval_join(negate(interval_slice(operands[0], operands[0].low, -1)),
                         interval_slice(operands[0], 0, operands[0].high));
  case OPERATOR_FLOAT_CONVERT:
    return convert(node->type, operands[0], operands[1]);
  case OPERATOR_FLOAT_ADD:
    return at_corners(FLOATING_ADD, operands[0], operands[1], operands[2]);
  case OPERATOR_FLOAT_SUBTRACT:
    return at_corners(FLOATING_SUBTRACT, operands[0], operands[1], operands[2]);
  case OPERATOR_FLOAT_MULTIPLY:
    return multiply(operands[0], operands[1], operands[2]);
  case OPERATOR_FLOAT_DIVIDE:
    return holds_zero(operands[2])
               ? interval_top(node->type)
               : at_corners(FLOATING_DIVIDE, operands[0], operands[1], operands[2]);
  case OPERATOR_FLOAT_SQUARE_ROOT:
    return square_root(operands[0], operands[1]);
  case OPERATOR_FLOAT_ROUND:
    return at_corners(FLOATING_ROUND, operands[0], operands[1], operands[1]);
  case OPERATOR_FLOAT_MULTIPLY_ADD: {
    // The exact product lies between its two outward roundings.
    Interval product = multiply(interval_top(operands[0].type), operands[1], operands[2]);
    return product.may_be_nan ? product
                              : at_corners(FLOATING_ADD, operands[0], product, operands[3]);
  }
  default:
    return interval_top(node->type);
  }
}

Interval operator_forward_float(const Expression *node, const Interval *operands) {
  if (node->kind == OPERATOR_REINTERPRET) {
    return interval_top(node->type);
  }
  if (node->kind == OPERATOR_CAST) {
    return truncate_to_integer(node->type, operands[0]);
  }
  bool has_numbers = true;
  bool may_be_nan = false;
  for (unsigned i = 0; i < node->operand_count; i++) {
    has_numbers &= interval_has_numbers(operands[i]);
    may_be_nan |= operands[i].may_be_nan;
  }
  Interval result = has_numbers ? on_numbers(node, operands) : interval_empty(node->type);
  result.may_be_nan |= may_be_nan;
  return result;
}
