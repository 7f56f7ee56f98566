// Constructors of comparisons and overflow tests. A constant operand ends up on the right.
#include "backend/algebra/normalizer.h"
#include "backend/terms/rewrite.h"

#include <assert.h>

// TERM_TRUE or TERM_FALSE if the operands' envelopes decide the comparison.
static Term decide(const TermStore *store, TermKind kind, Term left, Term right) {
  Envelope operands[] = {store_envelope(store, left), store_envelope(store, right)};
  Envelope envelope = envelope_of_shape(store, &(Shape){kind, 1, 0, {left, right}}, operands);
  return envelope_is_constant(&envelope) ? rewrite_truth(envelope.ones != 0) : TERM_NONE;
}

// Compares the branches of an if-then-else with a constant, where that removes a branch or ends in
// constants only. A state variable thus becomes one condition for each of its values.
static Term compare_branches(TermStore *store, TermKind kind, Term choice, Term constant) {
  TermNode node = *node_of(store, choice);
  if (node.kind != TERM_ITE) {
    return TERM_NONE;
  }
  Map *memo = &store->comparisons[kind - TERM_EQUAL];
  uint64_t key = (uint64_t)choice << 32 | constant;
  Term result = map_get(memo, key);
  if (result) {
    return result;
  }
  if ((!node.leaves && !decide(store, kind, node.operands[1], constant) &&
       !decide(store, kind, node.operands[2], constant)) ||
      !rewrite_enter(store)) {
    return TERM_NONE;
  }
  Term then = shape_build(store, &(Shape){kind, 1, 0, {node.operands[1], constant}});
  Term otherwise = shape_build(store, &(Shape){kind, 1, 0, {node.operands[2], constant}});
  result = term_ite(store, node.operands[0], then, otherwise);
  if (node.leaves != 2) {
    map_put(memo, key, result);
  }
  return rewrite_leave(store, result);
}

// The width that both operands were extended from in the same way, or 0.
static unsigned unextended_width(const TermStore *store, Term left, Term right) {
  if (!node_is_extension(store, left)) {
    return 0;
  }
  unsigned width = term_width(store, node_left(store, left));
  if (node_is(store, right, TERM_CONSTANT)) {
    Bits value = term_value(store, right);
    Bits extended = node_is(store, left, TERM_SIGN_EXTEND) ? (Bits)bits_signed(value, width)
                                                           : bits_truncate(value, width);
    return bits_truncate(extended, term_width(store, right)) == value ? width : 0;
  }
  if (term_kind(store, left) != term_kind(store, right)) {
    return 0;
  }
  unsigned other = term_width(store, node_left(store, right));
  return other > width ? other : width;
}

static Term equal_halves(TermStore *store, Term pair, Term other) {
  Term high = node_left(store, pair);
  Term low = node_right(store, pair);
  unsigned split = term_width(store, low);
  Term highs = term_equal(store, high, term_extract(store, other, split, term_width(store, high)));
  return term_and(store, highs, term_equal(store, low, term_extract(store, other, 0, split)));
}

// Undoes the outermost operator of `term` on the constant instead.
static Term solve_for_operand(TermStore *store, Term term, Term constant) {
  Shape shape = shape_of(store, term);
  Term left = shape.operands[0];
  Term right = shape.operands[1];
  bool has_constant = right && node_is(store, right, TERM_CONSTANT);
  bool is_zero = node_is_value(store, constant, 0);
  if (shape.kind == TERM_NOT) {
    return term_equal(store, left, term_not(store, constant));
  }
  if (shape.kind == TERM_ADD && has_constant) {
    return term_equal(store, left, term_subtract(store, constant, right));
  }
  if (shape.kind == TERM_XOR && (has_constant || is_zero)) {
    return term_equal(store, left, term_xor(store, constant, right));
  }
  if (shape.kind == TERM_SUBTRACT && (is_zero || node_is(store, left, TERM_CONSTANT))) {
    return term_equal(store, term_subtract(store, left, constant), right);
  }
  if (shape.kind == TERM_MULTIPLY && has_constant &&
      (arithmetic_is_exact(store, term, true) || arithmetic_is_exact(store, term, false))) {
    Term quotient = term_divide(store, arithmetic_is_exact(store, term, true), constant, right);
    return term_multiply(store, quotient, right) == constant ? term_equal(store, left, quotient)
                                                             : TERM_FALSE;
  }
  if (shape.kind == TERM_SIGNED_REMAINDER && has_constant && is_zero &&
      bits_is_power_of_two(term_value(store, right))) {
    return term_equal(store, term_remainder(store, false, left, right), constant);
  }
  return shape.kind == TERM_CONCATENATE ? equal_halves(store, term, constant) : TERM_NONE;
}

// (c ? a : b) == b is !c || a == b.
static Term equal_to_branch(TermStore *store, Term choice, Term other) {
  TermNode node = *node_of(store, choice);
  if (node.kind != TERM_ITE || (node.operands[1] != other && node.operands[2] != other)) {
    return TERM_NONE;
  }
  Term then = term_equal(store, node.operands[1], other);
  return term_ite(store, node.operands[0], then, term_equal(store, node.operands[2], other));
}

// Two choices on one condition are equal branch by branch. Worth it if one pair is decided.
static Term equal_choices(TermStore *store, Term left, Term right) {
  TermNode first = *node_of(store, left);
  TermNode second = *node_of(store, right);
  if (first.kind != TERM_ITE || second.kind != TERM_ITE ||
      first.operands[0] != second.operands[0]) {
    return TERM_NONE;
  }
  for (unsigned side = 1; side <= 2; side++) {
    if (first.operands[side] == second.operands[side] ||
        decide(store, TERM_EQUAL, first.operands[side], second.operands[side])) {
      Term then = term_equal(store, first.operands[1], second.operands[1]);
      Term otherwise = term_equal(store, first.operands[2], second.operands[2]);
      return term_ite(store, first.operands[0], then, otherwise);
    }
  }
  return TERM_NONE;
}

// Whether both divide, shift or slice in the same way what the normal forms show to be equal.
static bool are_congruent(TermStore *store, Term left, Term right) {
  TermNode first = *node_of(store, left);
  TermNode second = *node_of(store, right);
  return first.kind >= TERM_UNSIGNED_DIVIDE && first.kind <= TERM_EXTRACT &&
         first.kind == second.kind && first.detail == second.detail &&
         first.operands[1] == second.operands[1] &&
         term_width(store, first.operands[0]) == term_width(store, second.operands[0]) &&
         term_equal(store, first.operands[0], second.operands[0]) == TERM_TRUE;
}

static Term simplify_equal(TermStore *store, Term left, Term right) {
  unsigned narrow = unextended_width(store, left, right);
  if (narrow) {
    Term first = term_extract(store, left, 0, narrow);
    return term_equal(store, first, term_extract(store, right, 0, narrow));
  }
  if (bitwise_sets_are_equal(store, left, right) || are_congruent(store, left, right)) {
    return TERM_TRUE;
  }
  Term result = normalizer_equal(store, left, right);
  if (result) {
    return result;
  }
  if (node_is(store, right, TERM_CONSTANT)) {
    return solve_for_operand(store, left, right);
  }
  if (node_is(store, left, TERM_CONCATENATE) && node_is(store, right, TERM_CONCATENATE) &&
      term_width(store, node_left(store, left)) == term_width(store, node_left(store, right))) {
    return equal_halves(store, left, right);
  }
  result = equal_to_branch(store, right, left);
  return result ? result : equal_choices(store, left, right);
}

Term term_equal(TermStore *store, Term left, Term right) {
  unsigned width = term_width(store, left);
  assert(width == term_width(store, right));
  rewrite_order(store, &left, &right);
  if (left == right || node_is(store, left, TERM_CONSTANT)) {
    return rewrite_truth(left == right);
  }
  assert(!term_index_width(store, left));
  if (width == 1) {
    return term_not(store, term_xor(store, left, right));
  }
  Bits offsets[2];
  if (term_split_offset(store, left, &offsets[0]) == term_split_offset(store, right, &offsets[1])) {
    return rewrite_truth(offsets[0] == offsets[1]);
  }
  Term result = decide(store, TERM_EQUAL, left, right);
  if (!result && node_is(store, right, TERM_CONSTANT)) {
    result = compare_branches(store, TERM_EQUAL, left, right);
  }
  if (!result && rewrite_enter(store)) {
    result = rewrite_leave(store, simplify_equal(store, left, right));
  }
  return result ? result : rewrite_binary(store, TERM_EQUAL, 1, left, right);
}

static TermKind less_kind(bool is_signed) {
  return is_signed ? TERM_SIGNED_LESS : TERM_UNSIGNED_LESS;
}

// The comparison is undecided, so the bound lies within the range of `value`.
static Term less_than_constant(TermStore *store, bool is_signed, Term value, Term constant) {
  unsigned width = term_width(store, value);
  Bits bound = term_value(store, constant);
  TermRange range = term_range(store, value);
  if (bits_truncate(bound - 1, width) == range_low(&range, is_signed, width)) {
    return term_equal(store, value, term_constant(store, width, bound - 1));
  }
  if (bound == range_high(&range, is_signed, width)) {
    return term_not(store, term_equal(store, value, constant));
  }
  Bits offset;
  Term base = term_split_offset(store, value, &offset);
  if (offset) {
    range = term_range(store, base);
    Bits low = bits_truncate(range_low(&range, is_signed, width) + offset, width);
    Bits high = bits_truncate(range_high(&range, is_signed, width) + offset, width);
    if (bits_less(low, bound, width, is_signed) && !bits_less(high, bound, width, is_signed)) {
      return term_less(store, is_signed, base, term_constant(store, width, bound - offset));
    }
  }
  return compare_branches(store, less_kind(is_signed), value, constant);
}

Term term_less(TermStore *store, bool is_signed, Term left, Term right) {
  unsigned width = term_width(store, left);
  assert(width == term_width(store, right));
  if (node_is(store, left, TERM_CONSTANT) && node_is(store, right, TERM_CONSTANT)) {
    return rewrite_truth(
        bits_less(term_value(store, left), term_value(store, right), width, is_signed));
  }
  Term result = left == right ? TERM_FALSE : decide(store, less_kind(is_signed), left, right);
  if (result) {
    return result;
  }
  if (node_is(store, left, TERM_CONSTANT)) {
    Term next = term_constant(store, width, term_value(store, left) + 1);
    return term_not(store, term_less(store, is_signed, right, next));
  }
  if (is_signed && term_range(store, left).signed_low >= 0 &&
      term_range(store, right).signed_low >= 0) {
    is_signed = false;
  }
  Bits offsets[2];
  if (term_split_offset(store, left, &offsets[0]) == term_split_offset(store, right, &offsets[1])) {
    // x < x + d exactly if the sum does not pass the end of the order.
    Bits end = is_signed ? bits_sign_bit(width) : 0;
    Term bound = term_constant(store, width, end - (offsets[1] - offsets[0]));
    return term_less(store, is_signed, left, bound);
  }
  unsigned narrow = unextended_width(store, left, right);
  if (narrow) {
    Term first = term_extract(store, left, 0, narrow);
    return term_less(store, is_signed && node_is(store, left, TERM_SIGN_EXTEND), first,
                     term_extract(store, right, 0, narrow));
  }
  if (node_is(store, right, TERM_CONSTANT)) {
    result = less_than_constant(store, is_signed, left, right);
  }
  return result ? result : rewrite_binary(store, less_kind(is_signed), 1, left, right);
}

Term term_less_equal(TermStore *store, bool is_signed, Term left, Term right) {
  return term_not(store, term_less(store, is_signed, right, left));
}

static bool never_overflows(const TermStore *store, TermKind kind, bool is_signed, Term left,
                            Term right) {
  TermRange first = term_range(store, left);
  TermRange second = term_range(store, right);
  return envelope_excludes_overflow(kind, is_signed, term_width(store, left), &first, &second);
}

static Term is_negative(TermStore *store, Term value) {
  return term_less(store, true, value, term_constant(store, term_width(store, value), 0));
}

static Term signs_differ(TermStore *store, Term left, Term right) {
  Term first = is_negative(store, left);
  return term_xor(store, first, is_negative(store, right));
}

Term term_add_overflows(TermStore *store, bool is_signed, Term left, Term right) {
  rewrite_order(store, &left, &right);
  if (never_overflows(store, TERM_ADD, is_signed, left, right)) {
    return TERM_FALSE;
  }
  Term sum = term_add(store, left, right);
  if (!is_signed) {
    return term_less(store, false, sum, left);
  }
  if (node_is(store, right, TERM_CONSTANT)) {
    Term falls = term_less(store, true, sum, left);
    return term_xor(store, falls, is_negative(store, right));
  }
  Term same_signs = term_not(store, signs_differ(store, left, right));
  return term_and(store, same_signs, signs_differ(store, sum, left));
}

Term term_subtract_overflows(TermStore *store, bool is_signed, Term left, Term right) {
  if (!is_signed) {
    return term_less(store, false, left, right);
  }
  if (never_overflows(store, TERM_SUBTRACT, true, left, right)) {
    return TERM_FALSE;
  }
  Term difference = term_subtract(store, left, right);
  if (node_is(store, right, TERM_CONSTANT)) {
    Term rises = term_less(store, true, left, difference);
    return term_xor(store, rises, is_negative(store, right));
  }
  Term opposite_signs = signs_differ(store, left, right);
  return term_and(store, opposite_signs, signs_differ(store, difference, left));
}

Term term_multiply_overflows(TermStore *store, bool is_signed, Term left, Term right) {
  unsigned width = term_width(store, left);
  rewrite_order(store, &left, &right);
  if (never_overflows(store, TERM_MULTIPLY, is_signed, left, right)) {
    return TERM_FALSE;
  }
  if (node_is(store, right, TERM_CONSTANT) && is_negative(store, right) == TERM_FALSE) {
    Term least = term_constant(store, width, is_signed ? bits_sign_bit(width) : 0);
    Term greatest = term_not(store, least);
    Term below = term_less(store, is_signed, left, term_divide(store, is_signed, least, right));
    Term above = term_less(store, is_signed, term_divide(store, is_signed, greatest, right), left);
    return term_or(store, below, above);
  }
  TermKind kind = is_signed ? TERM_SIGNED_MULTIPLY_OVERFLOWS : TERM_UNSIGNED_MULTIPLY_OVERFLOWS;
  return rewrite_binary(store, kind, 1, left, right);
}
