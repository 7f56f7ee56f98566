// Ranges of floats. They live in the integer ranges of the bit pattern: the signed upper bound is
// the greatest positive float, and the unsigned upper bound is the most negative one.
//
// Rounding is monotone, so an operation's extremes are the rounded results at its operands' bounds.
// A float that may be NaN has no range here.
#include "backend/terms/store.h"

enum {
  X87_WIDTH = 80, // has patterns that are not ordered like their values
};

// In the order of the patterns, where -0 lies below +0.
typedef struct FloatRange {
  Bits low;
  Bits high;
} FloatRange;

static bool is_negative(Bits value, unsigned width) {
  return (value & bits_sign_bit(width)) != 0;
}

static bool is_finite(Bits value, unsigned width) {
  return (value & ~bits_sign_bit(width)) < floating_infinity(width);
}

// Whether all values are NaN.
static bool is_nan(const Envelope *envelope, unsigned width) {
  const TermRange *range = &envelope->range;
  return width != X87_WIDTH && floating_is_nan(range->unsigned_low, width) &&
         is_negative(range->unsigned_low, width) == is_negative(range->unsigned_high, width);
}

static Bits rank(Bits value, unsigned width) {
  return is_negative(value, width) ? bits_truncate(~value, width) : value | bits_sign_bit(width);
}

static bool read_range(const Envelope *envelope, unsigned width, FloatRange *result) {
  const TermRange *range = &envelope->range;
  result->low = range->signed_low < 0 ? range->unsigned_high : range->unsigned_low;
  result->high = range_high(range, true, width);
  if (range->signed_high < 0) {
    result->high = range->unsigned_low;
  }
  return width != X87_WIDTH && !floating_is_nan(result->low, width) &&
         !floating_is_nan(result->high, width);
}

static Envelope envelope_of_hull(const Bits *values, size_t count, unsigned width) {
  Bits sign = bits_sign_bit(width);
  FloatRange hull = {values[0], values[0]};
  for (size_t i = 0; i < count; i++) {
    if (width == X87_WIDTH || floating_is_nan(values[i], width)) {
      return envelope_unknown(width);
    }
    hull.low = rank(values[i], width) < rank(hull.low, width) ? values[i] : hull.low;
    hull.high = rank(values[i], width) > rank(hull.high, width) ? values[i] : hull.high;
  }
  if (!is_negative(hull.low, width)) {
    return envelope_of_arc((Arc){hull.low, hull.high - hull.low}, width);
  }
  if (is_negative(hull.high, width)) {
    return envelope_of_arc((Arc){hull.high, hull.low - hull.high}, width);
  }
  return envelope_of_range(
      (TermRange){0, hull.low, bits_signed(sign, width), (SignedBits)hull.high}, width);
}

// The modes whose results enclose that of any mode which the operand allows.
static void enclosing_modes(const Envelope *rounding, Rounding modes[2]) {
  bool is_known =
      envelope_is_constant(rounding) && rounding->range.unsigned_low <= ROUNDING_TO_ZERO;
  modes[0] = is_known ? (Rounding)rounding->range.unsigned_low : ROUNDING_DOWN;
  modes[1] = is_known ? (Rounding)rounding->range.unsigned_low : ROUNDING_UP;
}

static bool holds_zero(FloatRange range, unsigned width) {
  return !floating_less(0, range.low, width) && !floating_less(range.high, 0, width);
}

// Whether zero times infinity is possible, which need not be at a corner.
static bool hides_nan(FloatRange left, FloatRange right, unsigned width) {
  return holds_zero(left, width) && !(is_finite(right.low, width) && is_finite(right.high, width));
}

static Envelope arithmetic(const Shape *shape, const Envelope *operands) {
  unsigned width = shape->width;
  FloatingOperation operation = shape->detail;
  unsigned last = shape_operand_count(shape) - 1;
  FloatRange left;
  FloatRange right;
  if (is_nan(&operands[1], width) || is_nan(&operands[last], width)) {
    return envelope_of_constant(floating_nan(width), width);
  }
  if (operation == FLOATING_MULTIPLY_ADD || !read_range(&operands[1], width, &left) ||
      !read_range(&operands[last], width, &right) ||
      (operation == FLOATING_DIVIDE && holds_zero(right, width)) ||
      (operation == FLOATING_MULTIPLY &&
       (hides_nan(left, right, width) || hides_nan(right, left, width)))) {
    return envelope_unknown(width);
  }
  Rounding modes[2];
  enclosing_modes(&operands[0], modes);
  bool is_square = operation == FLOATING_MULTIPLY && shape->operands[1] == shape->operands[2];
  Bits results[8];
  size_t count = modes[0] == modes[1] ? 4 : 8;
  for (size_t i = 0; i < count; i++) {
    Bits corner[] = {i & 1 ? left.high : left.low, i & 2 ? right.high : right.low};
    results[i] = floating_apply(operation, width, modes[i / 4], corner);
    if (is_square && is_negative(results[i], width)) {
      results[i] = 0;
    }
  }
  return envelope_of_hull(results, count, width);
}

static Envelope comparison(const Shape *shape, const Envelope *operands, unsigned width) {
  TermKind kind = shape->kind;
  FloatRange left;
  FloatRange right;
  if (is_nan(&operands[0], width) || is_nan(&operands[1], width)) {
    return envelope_of_constant(0, 1);
  }
  if (!read_range(&operands[0], width, &left) || !read_range(&operands[1], width, &right)) {
    return envelope_unknown(1);
  }
  if (shape->operands[0] == shape->operands[1]) {
    return envelope_of_constant(kind == TERM_FLOAT_EQUAL, 1);
  }
  if (floating_less(left.high, right.low, width)) {
    return envelope_of_constant(kind == TERM_FLOAT_LESS, 1);
  }
  bool never = kind == TERM_FLOAT_LESS ? !floating_less(left.low, right.high, width)
                                       : floating_less(right.high, left.low, width);
  return never ? envelope_of_constant(0, 1) : envelope_unknown(1);
}

static Envelope conversion(const Shape *shape, const Envelope *operands, unsigned from_width) {
  bool is_signed = shape->detail;
  FloatRange range = {range_low(&operands[1].range, is_signed, from_width),
                      range_high(&operands[1].range, is_signed, from_width)};
  if (shape->kind == TERM_FLOAT_CONVERT && is_nan(&operands[1], from_width)) {
    return envelope_of_constant(floating_nan(shape->width), shape->width);
  }
  if (shape->kind == TERM_FLOAT_CONVERT && !read_range(&operands[1], from_width, &range)) {
    return envelope_unknown(shape->width);
  }
  Rounding modes[2];
  enclosing_modes(&operands[0], modes);
  Bits results[] = {range.low, range.high};
  for (size_t i = 0; i < ARRAY_LENGTH(results); i++) {
    results[i] =
        shape->kind == TERM_FLOAT_CONVERT
            ? floating_convert(results[i], from_width, shape->width, modes[i])
            : floating_from_integer(results[i], from_width, is_signed, shape->width, modes[i]);
  }
  return envelope_of_hull(results, ARRAY_LENGTH(results), shape->width);
}

static Envelope truncation(const Shape *shape, const Envelope *value, unsigned from_width) {
  unsigned width = shape->width;
  FloatRange range;
  if (!read_range(value, from_width, &range)) {
    return envelope_unknown(width);
  }
  Bits low = floating_to_integer(range.low, from_width, width, shape->detail);
  Bits high = floating_to_integer(range.high, from_width, width, shape->detail);
  if (low == bits_sign_bit(width) || high == bits_sign_bit(width)) {
    return envelope_unknown(width);
  }
  return envelope_of_arc((Arc){low, bits_truncate(high - low, width)}, width);
}

Envelope envelope_of_float_shape(const TermStore *store, const Shape *shape,
                                 const Envelope *operands) {
  unsigned from_width = term_width(store, shape->operands[shape_operand_count(shape) - 1]);
  switch (shape->kind) {
  case TERM_FLOAT_ARITHMETIC:
    return arithmetic(shape, operands);
  case TERM_FLOAT_EQUAL:
  case TERM_FLOAT_LESS:
    return comparison(shape, operands, from_width);
  case TERM_FLOAT_TO_INTEGER:
    return truncation(shape, &operands[0], from_width);
  default:
    return conversion(shape, operands, from_width);
  }
}
