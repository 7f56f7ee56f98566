// Constructors that take bit-vectors apart, join them and change their width.
#include "backend/terms/rewrite.h"

#include <assert.h>

static Term extract_from_pair(TermStore *store, Term pair, unsigned low, unsigned width) {
  Term top = node_left(store, pair);
  Term bottom = node_right(store, pair);
  unsigned split = term_width(store, bottom);
  if (low >= split) {
    return term_extract(store, top, low - split, width);
  }
  if (low + width <= split) {
    return term_extract(store, bottom, low, width);
  }
  Term high = term_extract(store, top, 0, low + width - split);
  return term_concatenate(store, high, term_extract(store, bottom, low, split - low));
}

static Term extract_from_extension(TermStore *store, Term value, unsigned low, unsigned width) {
  bool is_signed = node_is(store, value, TERM_SIGN_EXTEND);
  Term inner = node_left(store, value);
  unsigned available = term_width(store, inner);
  if (low >= available) {
    // Copies of the sign stay extracts, so that they can be joined again.
    return is_signed ? TERM_NONE : term_constant(store, width, 0);
  }
  unsigned taken = available - low < width ? available - low : width;
  return term_resize(store, is_signed, term_extract(store, inner, low, taken), width);
}

// Where one operand is neutral on these bits, they are those of the other.
static Term extract_from_bitwise(TermStore *store, Term value, unsigned low, unsigned width) {
  TermNode node = *node_of(store, value);
  for (unsigned side = 0; side < 2; side++) {
    Envelope envelope = store_envelope(store, node.operands[side]);
    Bits neutral = node.kind == TERM_AND ? envelope.ones : envelope.zeros;
    if (bits_truncate(~neutral >> low, width) == 0) {
      return term_extract(store, node.operands[1 - side], low, width);
    }
  }
  return TERM_NONE;
}

// Whether the low `width` bits are at hand without an extract.
static bool truncates_freely(const TermStore *store, Term value, unsigned width) {
  return node_is(store, value, TERM_CONSTANT) ||
         (node_is_extension(store, value) && term_width(store, node_left(store, value)) <= width);
}

// Undoes C's promotions: the low bits of these operators depend only on their operands' low bits.
static Term truncate_operands(TermStore *store, Shape shape, unsigned width) {
  if (!truncates_freely(store, shape.operands[0], width) ||
      !truncates_freely(store, shape.operands[1], width)) {
    return TERM_NONE;
  }
  shape.width = width;
  shape.operands[0] = term_extract(store, shape.operands[0], 0, width);
  shape.operands[1] = term_extract(store, shape.operands[1], 0, width);
  return shape_build(store, &shape);
}

static Term extract_from_arithmetic(TermStore *store, Term value, unsigned low, unsigned width) {
  Shape shape = shape_of(store, value);
  Term left = shape.operands[0];
  Term right = shape.operands[1];
  if (shape.kind == TERM_MULTIPLY && node_is(store, right, TERM_CONSTANT) &&
      bits_is_power_of_two(term_value(store, right)) && low >= term_trailing_zeros(store, right)) {
    return term_extract(store, left, low - term_trailing_zeros(store, right), width);
  }
  if (shape.kind != TERM_MULTIPLY && term_trailing_zeros(store, right) >= low + width) {
    return term_extract(store, left, low, width);
  }
  if (shape.kind == TERM_ADD && node_is(store, right, TERM_CONSTANT) &&
      term_trailing_zeros(store, left) >= low) {
    // No carry comes from below, so an aligned base + constant keeps that form.
    Term base = term_extract(store, left, low, width);
    bool is_top = low + width == shape.width;
    if (is_top || !node_is(store, base, TERM_EXTRACT)) {
      return term_add(store, base, term_extract(store, right, low, width));
    }
  }
  return low == 0 ? truncate_operands(store, shape, width) : TERM_NONE;
}

static bool is_composite(const TermStore *store, Term value) {
  return node_is(store, value, TERM_CONSTANT) || node_is(store, value, TERM_CONCATENATE) ||
         node_is_extension(store, value);
}

static Term simplify_extract(TermStore *store, Term value, unsigned low, unsigned width) {
  Shape shape = shape_of(store, value);
  const Term *operands = shape.operands;
  switch (shape.kind) {
  case TERM_NOT:
    return term_not(store, term_extract(store, operands[0], low, width));
  case TERM_AND:
  case TERM_OR:
  case TERM_XOR: {
    Term result = extract_from_bitwise(store, value, low, width);
    return result || low ? result : truncate_operands(store, shape, width);
  }
  case TERM_ADD:
  case TERM_SUBTRACT:
  case TERM_MULTIPLY:
    return extract_from_arithmetic(store, value, low, width);
  case TERM_ITE:
    if (is_composite(store, operands[1]) && is_composite(store, operands[2])) {
      Term then = term_extract(store, operands[1], low, width);
      return term_ite(store, operands[0], then, term_extract(store, operands[2], low, width));
    }
    return TERM_NONE;
  case TERM_EXTRACT:
    return term_extract(store, operands[0], low + shape.detail, width);
  case TERM_CONCATENATE:
    return extract_from_pair(store, value, low, width);
  case TERM_ZERO_EXTEND:
  case TERM_SIGN_EXTEND:
    return extract_from_extension(store, value, low, width);
  default:
    return TERM_NONE;
  }
}

Term term_extract(TermStore *store, Term value, unsigned low, unsigned width) {
  assert(width >= 1 && low + width <= term_width(store, value));
  if (width == term_width(store, value)) {
    return value;
  }
  Shape shape = {TERM_EXTRACT, width, low, {value}};
  Term result = rewrite_fold(store, &shape);
  if (!result && rewrite_enter(store)) {
    result = rewrite_leave(store, simplify_extract(store, value, low, width));
  }
  return result ? result : store_intern(store, &shape);
}

// If one part is an extract and the other is the bits next to it, both are one extract.
static Term join_extracts(TermStore *store, Term high, Term low) {
  TermNode top = *node_of(store, high);
  TermNode bottom = *node_of(store, low);
  unsigned width = top.width + bottom.width;
  if (bottom.kind == TERM_EXTRACT &&
      bottom.detail + width <= term_width(store, bottom.operands[0]) &&
      term_extract(store, bottom.operands[0], bottom.detail + bottom.width, top.width) == high) {
    return term_extract(store, bottom.operands[0], bottom.detail, width);
  }
  if (top.kind == TERM_EXTRACT && top.detail >= bottom.width &&
      term_extract(store, top.operands[0], top.detail - bottom.width, bottom.width) == low) {
    return term_extract(store, top.operands[0], top.detail - bottom.width, width);
  }
  return TERM_NONE;
}

static Term simplify_concatenate(TermStore *store, Term high, Term low) {
  TermNode top = *node_of(store, high);
  TermNode bottom = *node_of(store, low);
  Term result = join_extracts(store, high, low);
  if (result) {
    return result;
  }
  if (node_is_value(store, high, 0)) {
    return term_resize(store, false, low, top.width + bottom.width);
  }
  if (top.kind == TERM_ZERO_EXTEND || top.kind == TERM_SIGN_EXTEND) {
    return term_resize(store, top.kind == TERM_SIGN_EXTEND,
                       term_concatenate(store, top.operands[0], low), top.width + bottom.width);
  }
  if (top.kind == TERM_ITE && bottom.kind == TERM_ITE && top.operands[0] == bottom.operands[0]) {
    Term then = term_concatenate(store, top.operands[1], bottom.operands[1]);
    Term otherwise = term_concatenate(store, top.operands[2], bottom.operands[2]);
    return term_ite(store, top.operands[0], then, otherwise);
  }
  if (top.kind == TERM_CONCATENATE && (result = join_extracts(store, top.operands[1], low))) {
    return term_concatenate(store, top.operands[0], result);
  }
  if (bottom.kind == TERM_CONCATENATE &&
      (result = join_extracts(store, high, bottom.operands[0]))) {
    return term_concatenate(store, result, bottom.operands[1]);
  }
  return TERM_NONE;
}

Term term_concatenate(TermStore *store, Term high, Term low) {
  unsigned width = term_width(store, high) + term_width(store, low);
  assert(width <= BITS_MAXIMUM_WIDTH);
  Shape shape = {TERM_CONCATENATE, width, 0, {high, low}};
  Term result = rewrite_fold(store, &shape);
  if (!result && rewrite_enter(store)) {
    result = rewrite_leave(store, simplify_concatenate(store, high, low));
  }
  return result ? result : store_intern(store, &shape);
}

// Whether dropping all but the low `width` bits and extending again gives the value back.
static bool fits(const TermStore *store, Term value, bool is_signed, unsigned width) {
  TermRange range = term_range(store, value);
  TermRange limits = envelope_unknown(width).range;
  return is_signed
             ? range.signed_low >= limits.signed_low && range.signed_high <= limits.signed_high
             : range.unsigned_high <= limits.unsigned_high;
}

static Term simplify_extension(TermStore *store, bool is_signed, Term value, unsigned width) {
  TermNode node = *node_of(store, value);
  Term inner = node.operands[0];
  if (node.kind == TERM_ZERO_EXTEND || (node.kind == TERM_SIGN_EXTEND && is_signed)) {
    return term_resize(store, node.kind == TERM_SIGN_EXTEND, inner, width);
  }
  if (node.kind == TERM_EXTRACT && node.detail == 0 && fits(store, inner, is_signed, node.width)) {
    return term_resize(store, is_signed, inner, width);
  }
  if (node.kind == TERM_ADD && node_is(store, node.operands[1], TERM_CONSTANT)) {
    bool by_sign = is_signed || term_range(store, value).signed_low >= 0;
    by_sign = by_sign && arithmetic_is_exact(store, value, true);
    if (by_sign || (!is_signed && arithmetic_is_exact(store, value, false))) {
      Term base = term_resize(store, by_sign, inner, width);
      return term_add(store, base, term_resize(store, by_sign, node.operands[1], width));
    }
  }
  return TERM_NONE;
}

Term term_resize(TermStore *store, bool is_signed, Term value, unsigned width) {
  unsigned from_width = term_width(store, value);
  if (width <= from_width) {
    return term_extract(store, value, 0, width);
  }
  if (node_is(store, value, TERM_CONSTANT)) {
    Bits bits = term_value(store, value);
    return term_constant(store, width, is_signed ? (Bits)bits_signed(bits, from_width) : bits);
  }
  if (from_width == 1) {
    Term set = term_constant(store, width, is_signed ? ~(Bits)0 : 1);
    return term_ite(store, value, set, term_constant(store, width, 0));
  }
  is_signed = is_signed && term_range(store, value).signed_low < 0;
  Shape shape = {is_signed ? TERM_SIGN_EXTEND : TERM_ZERO_EXTEND, width, 0, {value}};
  Term result = rewrite_fold(store, &shape);
  if (!result && rewrite_enter(store)) {
    result = rewrite_leave(store, simplify_extension(store, is_signed, value, width));
  }
  return result ? result : store_intern(store, &shape);
}
