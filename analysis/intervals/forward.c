// Forward operators: what is common to all types, comparisons and logic.
#include "analysis/intervals/operators.h"

// Renumbers floats so that the two zeros, which compare equal, are one.
static Interval comparable(Interval interval) {
  if (interval.type.kind == TYPE_FLOAT && interval_has_numbers(interval)) {
    interval.low += interval.low < 0;
    interval.high += interval.high < 0;
  }
  return interval;
}

static Interval compare(Operator kind, Interval left, Interval right) {
  bool unordered = left.may_be_nan || right.may_be_nan;
  bool ordered = interval_has_numbers(left) && interval_has_numbers(right);
  bool less = ordered && left.low < right.high;
  bool greater = ordered && left.high > right.low;
  bool equal = ordered && interval_has_numbers(interval_meet(left, right));
  switch (kind) {
  case OPERATOR_EQUAL:
    return interval_bool(less || greater || unordered, equal);
  case OPERATOR_NOT_EQUAL:
    return interval_bool(equal, less || greater || unordered);
  case OPERATOR_LESS:
    return interval_bool(equal || greater || unordered, less);
  default:
    return interval_bool(greater || unordered, less || equal);
  }
}

static Interval choose(const Interval *operands) {
  if (!interval_is_single(operands[0])) {
    return interval_join(operands[1], operands[2]);
  }
  return operands[operands[0].low ? 1 : 2];
}

static Interval forward_tracked(const Expression *node, const Interval *operands) {
  switch (node->kind) {
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    return compare(node->kind, comparable(operands[0]), comparable(operands[1]));
  case OPERATOR_NOT:
    return interval_bool(operands[0].high, !operands[0].low);
  case OPERATOR_AND:
    return interval_bool(!operands[0].low || !operands[1].low,
                         operands[0].high && operands[1].high);
  case OPERATOR_OR:
    return interval_bool(!operands[0].low && !operands[1].low,
                         operands[0].high || operands[1].high);
  case OPERATOR_CONDITIONAL:
    return choose(operands);
  default:
    if (node->type.kind == TYPE_FLOAT || operands[0].type.kind == TYPE_FLOAT) {
      return operator_forward_float(node, operands);
    }
    return operator_forward_integer(node, operands);
  }
}

Interval operator_forward(const Expression *node, const Interval *operands) {
  bool tracked = interval_tracks(node->type) && node->operand_count > 0;
  bool single = true;
  Bits values[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (interval_is_empty(operands[i])) {
      return interval_empty(node->type);
    }
    tracked &= interval_tracks(operands[i].type);
    single &= interval_is_single(operands[i]);
    values[i] = key_to_bits(operands[i].type, operands[i].low);
  }
  if (!tracked) {
    return interval_top(node->type);
  }
  Bits result;
  if (single && expression_apply(node, values, &result)) {
    return interval_constant(node->type, result);
  }
  return forward_tracked(node, operands);
}
