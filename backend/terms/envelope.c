// Ranges and fixed bits of each operator's result. Every function may lose precision, but
// never a value: what a term can evaluate to always lies within its envelope.
#include "backend/terms/store.h"

static Bits least(Bits left, Bits right) {
  return left < right ? left : right;
}

static Bits greatest(Bits left, Bits right) {
  return left > right ? left : right;
}

static SignedBits signed_least(SignedBits left, SignedBits right) {
  return left < right ? left : right;
}

static SignedBits signed_greatest(SignedBits left, SignedBits right) {
  return left > right ? left : right;
}

Envelope envelope_unknown(unsigned width) {
  SignedBits high = (SignedBits)(bits_mask(width) >> 1);
  return (Envelope){.range = {0, bits_mask(width), -high - 1, high}};
}

Envelope envelope_of_constant(Bits value, unsigned width) {
  SignedBits as_signed = bits_signed(value, width);
  return (Envelope){{value, value, as_signed, as_signed}, bits_truncate(~value, width), value};
}

static void narrow_unsigned(TermRange *range, Bits low, Bits high) {
  range->unsigned_low = greatest(range->unsigned_low, low);
  range->unsigned_high = least(range->unsigned_high, high);
}

static void narrow_signed(TermRange *range, SignedBits low, SignedBits high) {
  range->signed_low = signed_greatest(range->signed_low, low);
  range->signed_high = signed_least(range->signed_high, high);
}

// An arc bounds the value in each order in which it does not cross the end.
static void narrow_to_arc(TermRange *range, Arc arc, unsigned width) {
  Bits first = bits_truncate(arc.start, width);
  Bits last = bits_truncate(arc.start + arc.span, width);
  if (first <= last) {
    narrow_unsigned(range, first, last);
  }
  if (bits_signed(first, width) <= bits_signed(last, width)) {
    narrow_signed(range, bits_signed(first, width), bits_signed(last, width));
  }
}

static Arc unsigned_arc(const TermRange *range) {
  return (Arc){range->unsigned_low, range->unsigned_high - range->unsigned_low};
}

static Arc signed_arc(const TermRange *range) {
  return (Arc){(Bits)range->signed_low, (Bits)range->signed_high - (Bits)range->signed_low};
}

static Arc shortest_arc(const Envelope *envelope) {
  Arc as_unsigned = unsigned_arc(&envelope->range);
  Arc as_signed = signed_arc(&envelope->range);
  return as_signed.span < as_unsigned.span ? as_signed : as_unsigned;
}

static bool is_empty(const TermRange *range) {
  return range->unsigned_low > range->unsigned_high || range->signed_low > range->signed_high;
}

void envelope_tighten(Envelope *envelope, unsigned width) {
  TermRange *range = &envelope->range;
  Bits sign = bits_sign_bit(width);
  Bits possible = bits_truncate(~envelope->zeros, width);
  narrow_unsigned(range, envelope->ones, possible);
  narrow_signed(range, bits_signed(envelope->ones | (possible & sign), width),
                bits_signed((possible & ~sign) | (envelope->ones & sign), width));
  if (!is_empty(range)) {
    narrow_to_arc(range, signed_arc(range), width);
  }
  if (!is_empty(range)) {
    narrow_to_arc(range, unsigned_arc(range), width);
  }
  Bits shared = ~bits_mask(bits_length(range->unsigned_low ^ range->unsigned_high));
  envelope->ones |= range->unsigned_low & shared;
  envelope->zeros |= bits_truncate(~range->unsigned_low & shared, width);
  // Only ranges that a caller assumed can contradict each other. With no value, any envelope holds.
  if (is_empty(range) || (envelope->ones & envelope->zeros)) {
    *envelope = envelope_unknown(width);
  }
}

Envelope envelope_of_range(TermRange range, unsigned width) {
  Envelope envelope = {.range = range};
  envelope_tighten(&envelope, width);
  return envelope;
}

Envelope envelope_of_arc(Arc arc, unsigned width) {
  TermRange range = envelope_unknown(width).range;
  narrow_to_arc(&range, arc, width);
  return envelope_of_range(range, width);
}

Envelope envelope_join(const Envelope *left, const Envelope *right) {
  return (Envelope){{least(left->range.unsigned_low, right->range.unsigned_low),
                     greatest(left->range.unsigned_high, right->range.unsigned_high),
                     signed_least(left->range.signed_low, right->range.signed_low),
                     signed_greatest(left->range.signed_high, right->range.signed_high)},
                    left->zeros & right->zeros,
                    left->ones & right->ones};
}

bool envelope_is_disjoint(const Envelope *left, const Envelope *right) {
  TermRange both = left->range;
  narrow_unsigned(&both, right->range.unsigned_low, right->range.unsigned_high);
  narrow_signed(&both, right->range.signed_low, right->range.signed_high);
  return is_empty(&both) || (left->ones & right->zeros) || (left->zeros & right->ones);
}

bool envelope_allows(const Envelope *envelope, Bits value, unsigned width) {
  Envelope constant = envelope_of_constant(value, width);
  return !envelope_is_disjoint(envelope, &constant);
}

bool envelope_excludes_overflow(TermKind kind, bool is_signed, unsigned width,
                                const TermRange *left, const TermRange *right) {
  bool (*overflows)(Bits, Bits, unsigned, bool) = kind == TERM_ADD        ? bits_add_overflows
                                                  : kind == TERM_SUBTRACT ? bits_subtract_overflows
                                                                          : bits_multiply_overflows;
  Bits lefts[] = {range_high(left, is_signed, width), range_low(left, is_signed, width)};
  Bits rights[] = {range_high(right, is_signed, width), range_low(right, is_signed, width)};
  for (unsigned corner = 0; corner < 4; corner++) {
    if (overflows(lefts[corner / 2], rights[corner % 2], width, is_signed)) {
      return false;
    }
  }
  return true;
}

static Envelope complement(const Envelope *value, unsigned width) {
  const TermRange *range = &value->range;
  return (Envelope){{bits_mask(width) - range->unsigned_high,
                     bits_mask(width) - range->unsigned_low, ~range->signed_high,
                     ~range->signed_low},
                    value->ones,
                    value->zeros};
}

// How many low bits hold the value, so that all higher ones copy its sign.
static unsigned magnitude_width(const TermRange *range) {
  SignedBits bound = signed_greatest(signed_greatest(range->signed_high, ~range->signed_low), 0);
  return bits_length((Bits)bound);
}

static Envelope bitwise(TermKind kind, const Envelope *left, const Envelope *right,
                        unsigned width) {
  Envelope result = envelope_unknown(width);
  const TermRange *first = &left->range;
  const TermRange *second = &right->range;
  SignedBits bound =
      (SignedBits)bits_mask(greatest(magnitude_width(first), magnitude_width(second)));
  narrow_signed(&result.range, ~bound, bound);
  if (kind == TERM_AND) {
    result.zeros = left->zeros | right->zeros;
    result.ones = left->ones & right->ones;
    result.range.unsigned_high = least(first->unsigned_high, second->unsigned_high);
  } else if (kind == TERM_OR) {
    result.zeros = left->zeros & right->zeros;
    result.ones = left->ones | right->ones;
    result.range.unsigned_low = greatest(first->unsigned_low, second->unsigned_low);
  } else {
    result.zeros = (left->zeros & right->zeros) | (left->ones & right->ones);
    result.ones = (left->zeros & right->ones) | (left->ones & right->zeros);
  }
  return result;
}

// Flipping the top bit moves the whole range, which is how a float is negated.
static void narrow_by_flipped_sign(Envelope *result, const TermRange *value, unsigned width) {
  Arc arcs[] = {unsigned_arc(value), signed_arc(value)};
  for (size_t i = 0; i < ARRAY_LENGTH(arcs); i++) {
    narrow_to_arc(&result->range, (Arc){arcs[i].start + bits_sign_bit(width), arcs[i].span}, width);
  }
}

static Envelope sum(const Envelope *left, const Envelope *right, bool carry, unsigned width) {
  Envelope result = envelope_unknown(width);
  Arc first = shortest_arc(left);
  Arc second = shortest_arc(right);
  if (first.span <= bits_mask(width) - second.span) {
    Arc arc = {first.start + second.start + carry, first.span + second.span};
    narrow_to_arc(&result.range, arc, width);
  }
  // A carry is fixed where the least and the greatest operands agree on it.
  Bits highest = ~left->zeros + ~right->zeros + carry;
  Bits lowest = left->ones + right->ones + carry;
  Bits fixed_carries =
      ~(highest ^ left->zeros ^ right->zeros) | (lowest ^ left->ones ^ right->ones);
  Bits fixed = (left->zeros | left->ones) & (right->zeros | right->ones) & fixed_carries;
  result.zeros = ~lowest & fixed;
  result.ones = lowest & fixed;
  return result;
}

static void narrow_to_corners(TermRange *range, const SignedBits corners[4]) {
  narrow_signed(
      range,
      signed_least(signed_least(corners[0], corners[1]), signed_least(corners[2], corners[3])),
      signed_greatest(signed_greatest(corners[0], corners[1]),
                      signed_greatest(corners[2], corners[3])));
}

static Envelope product(const Envelope *left, const Envelope *right, bool is_square,
                        unsigned width) {
  Envelope result = envelope_unknown(width);
  const TermRange *first = &left->range;
  const TermRange *second = &right->range;
  if (!bits_multiply_overflows(first->unsigned_high, second->unsigned_high, width, false)) {
    narrow_unsigned(&result.range, first->unsigned_low * second->unsigned_low,
                    first->unsigned_high * second->unsigned_high);
  }
  if (envelope_excludes_overflow(TERM_MULTIPLY, true, width, first, second)) {
    SignedBits corners[] = {
        first->signed_low * second->signed_low, first->signed_low * second->signed_high,
        first->signed_high * second->signed_low, first->signed_high * second->signed_high};
    narrow_to_corners(&result.range, corners);
    if (is_square) {
      result.range.signed_low = signed_greatest(result.range.signed_low, 0);
    }
  }
  // Each factor's fixed low bits count on top of the other's trailing zeros.
  unsigned fixed =
      least(bits_trailing_zeros(~(left->zeros | left->ones)) + bits_trailing_zeros(~right->zeros),
            bits_trailing_zeros(~(right->zeros | right->ones)) + bits_trailing_zeros(~left->zeros));
  Bits mask = bits_mask(least(fixed, width));
  result.ones = (left->ones * right->ones) & mask;
  result.zeros = ~result.ones & mask;
  if (envelope_is_constant(right) && bits_is_power_of_two(right->ones)) {
    result.ones |= bits_truncate(left->ones * right->ones, width);
    result.zeros |= bits_truncate(left->zeros * right->ones, width);
  }
  return result;
}

static Envelope quotient(const TermRange *left, const TermRange *right, bool is_signed,
                         unsigned width) {
  Envelope result = envelope_unknown(width);
  if (!is_signed) {
    if (right->unsigned_low > 0) {
      narrow_unsigned(&result.range, left->unsigned_low / right->unsigned_high,
                      left->unsigned_high / right->unsigned_low);
    }
  } else if (right->signed_low > 0 || right->signed_high < -1) {
    SignedBits corners[] = {
        left->signed_low / right->signed_low, left->signed_low / right->signed_high,
        left->signed_high / right->signed_low, left->signed_high / right->signed_high};
    narrow_to_corners(&result.range, corners);
  } else if (left->signed_low > result.range.signed_low) {
    SignedBits bound = signed_greatest(signed_greatest(left->signed_high, -left->signed_low), 1);
    narrow_signed(&result.range, -bound, bound);
  }
  return result;
}

static Envelope remainder_of(const Envelope *left, const Envelope *right, bool is_signed,
                             unsigned width) {
  Envelope result = envelope_unknown(width);
  const TermRange *divisor = &right->range;
  if (is_signed) {
    narrow_signed(&result.range, signed_least(left->range.signed_low, 0),
                  signed_greatest(left->range.signed_high, 0));
    if (divisor->unsigned_low > 0) {
      SignedBits bound =
          signed_greatest(signed_greatest(divisor->signed_high, 1) - 1, ~divisor->signed_low);
      narrow_signed(&result.range, -bound, bound);
    }
  } else {
    Bits bound = divisor->unsigned_low > 0 ? divisor->unsigned_high - 1 : bits_mask(width);
    narrow_unsigned(&result.range, 0, least(left->range.unsigned_high, bound));
  }
  Bits kept = bits_mask(bits_trailing_zeros(~right->zeros));
  result.zeros = left->zeros & kept;
  result.ones = left->ones & kept;
  return result;
}

static Envelope shifted_left(const Envelope *value, const TermRange *distance, unsigned width) {
  Envelope result = envelope_unknown(width);
  if (distance->unsigned_high < width &&
      bits_length(value->range.unsigned_high) + distance->unsigned_high <= width) {
    narrow_unsigned(&result.range, value->range.unsigned_low << distance->unsigned_low,
                    value->range.unsigned_high << distance->unsigned_high);
  }
  Bits zeros = bits_trailing_zeros(~value->zeros) + least(distance->unsigned_low, width);
  result.zeros = bits_mask(least(zeros, width));
  return result;
}

static Envelope shifted_right(const TermRange *value, const TermRange *distance, bool is_signed,
                              unsigned width) {
  Envelope result = envelope_unknown(width);
  if (is_signed) {
    unsigned near = least(distance->unsigned_low, width - 1);
    unsigned far = least(distance->unsigned_high, width - 1);
    SignedBits corners[] = {value->signed_low >> near, value->signed_low >> far,
                            value->signed_high >> near, value->signed_high >> far};
    narrow_to_corners(&result.range, corners);
  } else {
    narrow_unsigned(&result.range,
                    bits_shift_right(value->unsigned_low, distance->unsigned_high, width, false),
                    bits_shift_right(value->unsigned_high, distance->unsigned_low, width, false));
  }
  return result;
}

static Envelope extracted(const Envelope *value, unsigned from_width, unsigned low,
                          unsigned width) {
  Envelope result = envelope_unknown(width);
  const TermRange *range = &value->range;
  TermRange shifted = {range->unsigned_low >> low, range->unsigned_high >> low,
                       range->signed_low >> low, range->signed_high >> low};
  Arc arcs[] = {unsigned_arc(&shifted), signed_arc(&shifted)};
  for (size_t i = 0; i < ARRAY_LENGTH(arcs); i++) {
    if (arcs[i].span <= bits_mask(width)) {
      narrow_to_arc(&result.range, arcs[i], width);
    }
  }
  if (low == 0 && width + 1 == from_width && range->signed_high >= 0) {
    // Without its sign, as when a float is made positive, a value is at most the highest of either.
    narrow_unsigned(&result.range, 0,
                    greatest((Bits)range->signed_high, bits_truncate(range->unsigned_high, width)));
  }
  result.zeros = bits_truncate(value->zeros >> low, width);
  result.ones = bits_truncate(value->ones >> low, width);
  return result;
}

static Envelope concatenated(const Envelope *high, const Envelope *low, unsigned low_width,
                             unsigned width) {
  const TermRange *top = &high->range;
  const TermRange *bottom = &low->range;
  return (Envelope){
      {top->unsigned_low << low_width | bottom->unsigned_low,
       top->unsigned_high << low_width | bottom->unsigned_high,
       bits_signed((Bits)top->signed_low << low_width | bottom->unsigned_low, width),
       bits_signed((Bits)top->signed_high << low_width | bottom->unsigned_high, width)},
      high->zeros << low_width | low->zeros,
      high->ones << low_width | low->ones};
}

static Envelope extended(const Envelope *value, bool is_signed, unsigned from_width,
                         unsigned width) {
  Envelope result = envelope_unknown(width);
  const TermRange *range = &value->range;
  if (is_signed) {
    narrow_signed(&result.range, range->signed_low, range->signed_high);
    result.range.unsigned_low =
        bits_truncate((Bits)bits_signed(range->unsigned_low, from_width), width);
  } else {
    narrow_unsigned(&result.range, range->unsigned_low, range->unsigned_high);
  }
  result.zeros = value->zeros;
  result.ones = value->ones;
  return result;
}

static Envelope truth(bool always, bool never) {
  return always || never ? envelope_of_constant(always, 1) : envelope_unknown(1);
}

static Envelope loose_envelope(const TermStore *store, const Shape *shape,
                               const Envelope *operands) {
  TermKind kind = shape->kind;
  unsigned width = shape->width;
  unsigned operand_width = term_width(store, shape->operands[0]);
  const Envelope *left = &operands[0];
  const Envelope *right = &operands[1];
  switch (kind) {
  case TERM_NOT:
    return complement(left, width);
  case TERM_AND:
  case TERM_OR:
    return bitwise(kind, left, right, width);
  case TERM_XOR: {
    Envelope result = bitwise(kind, left, right, width);
    if (envelope_is_constant(right) && right->ones == bits_sign_bit(width)) {
      narrow_by_flipped_sign(&result, &left->range, width);
    }
    return result;
  }
  case TERM_ITE:
    return envelope_is_constant(left) ? operands[left->range.unsigned_low ? 1 : 2]
                                      : envelope_join(&operands[1], &operands[2]);
  case TERM_EQUAL: {
    bool never = envelope_is_disjoint(left, right);
    return truth(!never && envelope_is_constant(left) && envelope_is_constant(right), never);
  }
  case TERM_UNSIGNED_LESS:
    return truth(left->range.unsigned_high < right->range.unsigned_low,
                 left->range.unsigned_low >= right->range.unsigned_high);
  case TERM_SIGNED_LESS:
    return truth(left->range.signed_high < right->range.signed_low,
                 left->range.signed_low >= right->range.signed_high);
  case TERM_ADD:
    return sum(left, right, false, width);
  case TERM_SUBTRACT: {
    Envelope inverted = complement(right, width);
    return sum(left, &inverted, true, width);
  }
  case TERM_MULTIPLY:
    return product(left, right, shape->operands[0] == shape->operands[1], width);
  case TERM_UNSIGNED_DIVIDE:
  case TERM_SIGNED_DIVIDE:
    return quotient(&left->range, &right->range, kind == TERM_SIGNED_DIVIDE, width);
  case TERM_UNSIGNED_REMAINDER:
  case TERM_SIGNED_REMAINDER:
    return remainder_of(left, right, kind == TERM_SIGNED_REMAINDER, width);
  case TERM_SHIFT_LEFT:
    return shifted_left(left, &right->range, width);
  case TERM_UNSIGNED_SHIFT_RIGHT:
  case TERM_SIGNED_SHIFT_RIGHT:
    return shifted_right(&left->range, &right->range, kind == TERM_SIGNED_SHIFT_RIGHT, width);
  case TERM_UNSIGNED_MULTIPLY_OVERFLOWS:
  case TERM_SIGNED_MULTIPLY_OVERFLOWS:
    return truth(false,
                 envelope_excludes_overflow(TERM_MULTIPLY, kind == TERM_SIGNED_MULTIPLY_OVERFLOWS,
                                            operand_width, &left->range, &right->range));
  case TERM_EXTRACT:
    return extracted(left, operand_width, shape->detail, width);
  case TERM_CONCATENATE:
    return concatenated(left, right, width - operand_width, width);
  case TERM_ZERO_EXTEND:
  case TERM_SIGN_EXTEND:
    return extended(left, kind == TERM_SIGN_EXTEND, operand_width, width);
  case TERM_FLOAT_ARITHMETIC:
  case TERM_FLOAT_EQUAL:
  case TERM_FLOAT_LESS:
  case TERM_FLOAT_CONVERT:
  case TERM_FLOAT_FROM_INTEGER:
  case TERM_FLOAT_TO_INTEGER:
    return envelope_of_float_shape(store, shape, operands);
  case TERM_ARRAY_CONSTANT:
  case TERM_ARRAY_READ:
    return *left;
  case TERM_ARRAY_WRITE:
    return envelope_join(left, &operands[2]);
  case TERM_ARRAY_SPLICE:
    return envelope_join(left, &operands[3]);
  case TERM_CONSTANT:
  case TERM_VARIABLE:
  case TERM_ARRAY_VARIABLE:
    break;
  }
  return envelope_unknown(width);
}

Envelope envelope_of_shape(const TermStore *store, const Shape *shape, const Envelope *operands) {
  Envelope envelope = loose_envelope(store, shape, operands);
  envelope_tighten(&envelope, shape->width);
  return envelope;
}
