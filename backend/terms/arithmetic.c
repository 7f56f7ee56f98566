// Constructors of arithmetic and shifts. A constant left shift is a product, and a constant right
// shift is an extended extract.
#include "backend/algebra/normalizer.h"
#include "backend/terms/rewrite.h"

#include <assert.h>

static unsigned common_width(const TermStore *store, Term left, Term right) {
  assert(node_of(store, left)->width == node_of(store, right)->width);
  return node_of(store, left)->width;
}

static bool has_constant(const TermStore *store, Term term, TermKind kind) {
  return node_is(store, term, kind) && node_is(store, node_right(store, term), TERM_CONSTANT);
}

static bool is_negation(const TermStore *store, Term term) {
  return node_is(store, term, TERM_SUBTRACT) && node_is_value(store, node_left(store, term), 0);
}

bool arithmetic_is_exact(const TermStore *store, Term term, bool is_signed) {
  TermRange left = term_range(store, node_left(store, term));
  TermRange right = term_range(store, node_right(store, term));
  return envelope_excludes_overflow(term_kind(store, term), is_signed, term_width(store, term),
                                    &left, &right);
}

static Term add_constant(TermStore *store, Term value, Bits constant) {
  unsigned width = term_width(store, value);
  Bits offset;
  Term base = term_split_offset(store, value, &offset);
  Term sum = term_constant(store, width, offset + constant);
  if (!base || node_is_value(store, sum, 0)) {
    return base ? base : sum;
  }
  return rewrite_binary(store, TERM_ADD, width, base, sum);
}

Term term_add(TermStore *store, Term left, Term right) {
  unsigned width = common_width(store, left, right);
  rewrite_order(store, &left, &right);
  if (node_is(store, right, TERM_CONSTANT)) {
    return add_constant(store, left, term_value(store, right));
  }
  if (width == 1) {
    return term_xor(store, left, right);
  }
  if (left == right) {
    return term_multiply(store, left, term_constant(store, width, 2));
  }
  if (node_is(store, right, TERM_SUBTRACT) && node_right(store, right) == left) {
    return node_left(store, right);
  }
  if (is_negation(store, right)) {
    return term_subtract(store, left, node_right(store, right));
  }
  return rewrite_binary(store, TERM_ADD, width, left, right);
}

Term term_subtract(TermStore *store, Term left, Term right) {
  unsigned width = common_width(store, left, right);
  if (node_is(store, right, TERM_CONSTANT)) {
    return add_constant(store, left, -term_value(store, right));
  }
  if (width == 1) {
    return term_xor(store, left, right);
  }
  Bits offsets[2];
  if (term_split_offset(store, left, &offsets[0]) == term_split_offset(store, right, &offsets[1])) {
    return term_constant(store, width, offsets[0] - offsets[1]);
  }
  Term result = normalizer_difference(store, left, right);
  return result ? result : rewrite_binary(store, TERM_SUBTRACT, width, left, right);
}

Term term_negate(TermStore *store, Term value) {
  return term_subtract(store, term_constant(store, term_width(store, value), 0), value);
}

static Term multiply_by_constant(TermStore *store, Term value, Bits factor) {
  unsigned width = term_width(store, value);
  if (node_is(store, value, TERM_CONSTANT)) {
    return term_constant(store, width, term_value(store, value) * factor);
  }
  if (factor <= 1) {
    return factor ? value : term_constant(store, width, 0);
  }
  if (factor == bits_mask(width)) {
    return term_negate(store, value);
  }
  if (has_constant(store, value, TERM_MULTIPLY)) {
    Bits merged = bits_truncate(term_value(store, node_right(store, value)) * factor, width);
    return multiply_by_constant(store, node_left(store, value), merged);
  }
  // Scaled indices keep the form base + constant.
  if (has_constant(store, value, TERM_ADD) && bits_is_power_of_two(factor) &&
      rewrite_enter(store)) {
    Bits offset = term_value(store, node_right(store, value)) * factor;
    Term scaled = multiply_by_constant(store, node_left(store, value), factor);
    return rewrite_leave(store, add_constant(store, scaled, offset));
  }
  return rewrite_binary(store, TERM_MULTIPLY, width, value, term_constant(store, width, factor));
}

// A choice between two constants selects between two cheap products.
static Term multiply_by_choice(TermStore *store, Term value, Term choice) {
  TermNode node = *node_of(store, choice);
  if (node.leaves != 2 || node_of(store, value)->leaves) {
    return TERM_NONE;
  }
  Term then = term_multiply(store, value, node.operands[1]);
  return term_ite(store, node.operands[0], then, term_multiply(store, value, node.operands[2]));
}

Term term_multiply(TermStore *store, Term left, Term right) {
  unsigned width = common_width(store, left, right);
  rewrite_order(store, &left, &right);
  if (node_is(store, right, TERM_CONSTANT)) {
    return multiply_by_constant(store, left, term_value(store, right));
  }
  if (width == 1) {
    return term_and(store, left, right);
  }
  Term result = multiply_by_choice(store, left, right);
  result = result ? result : multiply_by_choice(store, right, left);
  return result ? result : rewrite_binary(store, TERM_MULTIPLY, width, left, right);
}

// On operands that are never negative, the unsigned operators give the same results.
static bool needs_sign(const TermStore *store, bool is_signed, Term left, Term right) {
  return is_signed &&
         (term_range(store, left).signed_low < 0 || term_range(store, right).signed_low < 0);
}

// x * (k * d) / d is x * k, unless the product wraps. Else TERM_NONE.
static Term divide_exactly(TermStore *store, bool is_signed, Term left, Term right) {
  if (!has_constant(store, left, TERM_MULTIPLY) || !node_is(store, right, TERM_CONSTANT) ||
      term_range(store, right).signed_low <= 0 || !arithmetic_is_exact(store, left, is_signed)) {
    return TERM_NONE;
  }
  Term factor = node_right(store, left);
  if (!node_is_value(store, term_remainder(store, is_signed, factor, right), 0)) {
    return TERM_NONE;
  }
  return term_multiply(store, node_left(store, left), term_divide(store, is_signed, factor, right));
}

// The k of a divisor that is the positive constant 2^k, or -1.
static int divisor_exponent(const TermStore *store, bool is_signed, Term divisor) {
  Bits value = node_is(store, divisor, TERM_CONSTANT) ? term_value(store, divisor) : 0;
  if (!bits_is_power_of_two(value) ||
      (is_signed && value == bits_sign_bit(term_width(store, divisor)))) {
    return -1;
  }
  return (int)bits_trailing_zeros(value);
}

static Term shift_right_by(TermStore *store, bool is_signed, Term value, Bits distance) {
  unsigned width = term_width(store, value);
  if (distance >= width && !is_signed) {
    return term_constant(store, width, 0);
  }
  unsigned low = distance < width ? (unsigned)distance : width - 1;
  return term_resize(store, is_signed, term_extract(store, value, low, width - low), width);
}

Term term_divide(TermStore *store, bool is_signed, Term left, Term right) {
  unsigned width = common_width(store, left, right);
  Shape shape = {is_signed ? TERM_SIGNED_DIVIDE : TERM_UNSIGNED_DIVIDE, width, 0, {left, right}};
  Term result = rewrite_fold(store, &shape);
  result = result ? result : divide_exactly(store, is_signed, left, right);
  if (result) {
    return result;
  }
  if (!needs_sign(store, is_signed, left, right)) {
    is_signed = false;
    shape.kind = TERM_UNSIGNED_DIVIDE;
  }
  int exponent = divisor_exponent(store, is_signed, right);
  if (exponent >= 0 && (!is_signed || (int)term_trailing_zeros(store, left) >= exponent)) {
    return shift_right_by(store, is_signed, left, exponent);
  }
  return store_intern(store, &shape);
}

Term term_remainder(TermStore *store, bool is_signed, Term left, Term right) {
  unsigned width = common_width(store, left, right);
  Shape shape = {
      is_signed ? TERM_SIGNED_REMAINDER : TERM_UNSIGNED_REMAINDER, width, 0, {left, right}};
  Term result = rewrite_fold(store, &shape);
  if (result) {
    return result;
  }
  if (left == right || divide_exactly(store, is_signed, left, right)) {
    return term_constant(store, width, 0);
  }
  if (!needs_sign(store, is_signed, left, right)) {
    is_signed = false;
    shape.kind = TERM_UNSIGNED_REMAINDER;
    if (term_range(store, left).unsigned_high < term_range(store, right).unsigned_low) {
      return left;
    }
  }
  int exponent = divisor_exponent(store, is_signed, right);
  if (exponent >= 0 && (!is_signed || (int)term_trailing_zeros(store, left) >= exponent)) {
    return term_and(store, left, term_constant(store, width, bits_mask(exponent)));
  }
  return store_intern(store, &shape);
}

// Gives the distance the width of the value. One that does not fit still shifts everything out.
static Term fit_distance(TermStore *store, Term distance, unsigned width) {
  Term fitted = term_resize(store, false, distance, width);
  if (term_range(store, distance).unsigned_high <= bits_mask(width)) {
    return fitted;
  }
  Term limit = term_constant(store, term_width(store, distance), width);
  Term is_short = term_less(store, false, distance, limit);
  return term_ite(store, is_short, fitted, term_constant(store, width, width));
}

Term term_shift_left(TermStore *store, Term value, Term distance) {
  unsigned width = term_width(store, value);
  if (node_is(store, distance, TERM_CONSTANT)) {
    return multiply_by_constant(store, value,
                                bits_shift_left(1, term_value(store, distance), width));
  }
  return rewrite_binary(store, TERM_SHIFT_LEFT, width, value, fit_distance(store, distance, width));
}

Term term_shift_right(TermStore *store, bool is_signed, Term value, Term distance) {
  unsigned width = term_width(store, value);
  if (node_is(store, distance, TERM_CONSTANT)) {
    Bits places = term_value(store, distance);
    if (node_is(store, value, TERM_CONSTANT)) {
      return term_constant(store, width,
                           bits_shift_right(term_value(store, value), places, width, is_signed));
    }
    return shift_right_by(store, is_signed, value, places);
  }
  TermKind kind = needs_sign(store, is_signed, value, value) ? TERM_SIGNED_SHIFT_RIGHT
                                                             : TERM_UNSIGNED_SHIFT_RIGHT;
  return rewrite_binary(store, kind, width, value, fit_distance(store, distance, width));
}
