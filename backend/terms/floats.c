// Constructors of the float operators. They stay whole until a solver encodes them.
#include "backend/terms/rewrite.h"

static unsigned operand_count(FloatingOperation operation) {
  if (operation == FLOATING_SQUARE_ROOT || operation == FLOATING_ROUND) {
    return 1;
  }
  return operation == FLOATING_MULTIPLY_ADD ? 3 : 2;
}

Term term_float_apply(TermStore *store, FloatingOperation operation, Term rounding,
                      const Term *operands) {
  Shape shape = {TERM_FLOAT_ARITHMETIC, term_width(store, operands[0]), operation, {rounding}};
  memcpy(&shape.operands[1], operands, operand_count(operation) * sizeof(Term));
  // There is only one NaN result, so these commute bit for bit.
  if (operation == FLOATING_ADD || operation == FLOATING_MULTIPLY) {
    rewrite_order(store, &shape.operands[1], &shape.operands[2]);
  }
  return rewrite_finish(store, &shape);
}

// The narrower float that `value` is an exact widening of, or TERM_NONE.
static Term unwidened(const TermStore *store, Term value) {
  if (!node_is(store, value, TERM_FLOAT_CONVERT)) {
    return TERM_NONE;
  }
  Term inner = node_right(store, value);
  return term_width(store, inner) < term_width(store, value) ? inner : TERM_NONE;
}

// A float of `width` bits that compares as `value` does, or TERM_NONE.
static Term narrowed(TermStore *store, Term value, unsigned width) {
  unsigned from_width = term_width(store, value);
  if (node_is(store, value, TERM_CONSTANT)) {
    Bits narrow = floating_convert(term_value(store, value), from_width, width, ROUNDING_NEAREST);
    Bits back = floating_convert(narrow, width, from_width, ROUNDING_NEAREST);
    return back == term_value(store, value) ? term_constant(store, width, narrow) : TERM_NONE;
  }
  Term inner = unwidened(store, value);
  return inner && term_width(store, inner) == width ? inner : TERM_NONE;
}

static Term compare(TermStore *store, TermKind kind, Term left, Term right) {
  Term inner = unwidened(store, left);
  inner = inner ? inner : unwidened(store, right);
  if (inner) {
    Term first = narrowed(store, left, term_width(store, inner));
    Term second = narrowed(store, right, term_width(store, inner));
    if (first && second) {
      return shape_build(store, &(Shape){kind, 1, 0, {first, second}});
    }
  }
  return rewrite_binary(store, kind, 1, left, right);
}

Term term_float_equal(TermStore *store, Term left, Term right) {
  rewrite_order(store, &left, &right);
  return compare(store, TERM_FLOAT_EQUAL, left, right);
}

Term term_float_less(TermStore *store, Term left, Term right) {
  return left == right ? TERM_FALSE : compare(store, TERM_FLOAT_LESS, left, right);
}

Term term_float_convert(TermStore *store, Term rounding, Term value, unsigned width) {
  Term inner = unwidened(store, value);
  value = inner ? inner : value;
  if (width >= term_width(store, value)) {
    rounding = term_constant(store, term_width(store, rounding), ROUNDING_NEAREST);
  }
  return rewrite_finish(store, &(Shape){TERM_FLOAT_CONVERT, width, 0, {rounding, value}});
}

Term term_float_from_integer(TermStore *store, Term rounding, bool is_signed, Term value,
                             unsigned width) {
  if (node_is(store, value, TERM_ZERO_EXTEND) ||
      (node_is(store, value, TERM_SIGN_EXTEND) && is_signed)) {
    is_signed = node_is(store, value, TERM_SIGN_EXTEND);
    value = node_left(store, value);
  }
  return rewrite_finish(store,
                        &(Shape){TERM_FLOAT_FROM_INTEGER, width, is_signed, {rounding, value}});
}

Term term_float_to_integer(TermStore *store, bool is_signed, Term value, unsigned width) {
  Term inner = unwidened(store, value);
  value = inner ? inner : value;
  Shape source = shape_of(store, value);
  if (source.kind == TERM_FLOAT_FROM_INTEGER && source.detail == is_signed) {
    unsigned integer_width = term_width(store, source.operands[1]);
    if (integer_width <= width && integer_width <= floating_precision(source.width)) {
      return term_resize(store, is_signed, source.operands[1], width);
    }
  }
  return rewrite_finish(store, &(Shape){TERM_FLOAT_TO_INTEGER, width, is_signed, {value}});
}
