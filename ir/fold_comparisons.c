// Simplifies comparisons and overflow tests, so that C's detours through int become plain bools.
#include "ir/fold_rules.h"

static bool is_equality(const Expression *node) {
  return node->kind == OPERATOR_EQUAL || node->kind == OPERATOR_NOT_EQUAL;
}

static const Expression *replace_side(Arena *arena, const Expression *node, unsigned side,
                                      const Expression *operand, const Expression *constant) {
  return fold_binary(arena, (Operator)node->kind, side == 0 ? operand : constant,
                     side == 0 ? constant : operand);
}

// The operand on `side` is a cast that keeps every value.
static const Expression *compare_before_cast(Arena *arena, const Expression *node, unsigned side) {
  const Expression *narrow = node->operands[side]->operands[0];
  const Expression *constant = node->operands[!side];
  Type wide = constant->type;
  if (narrow->type.kind == TYPE_BOOL) {
    return fold_conditional(
        arena, narrow,
        replace_side(arena, node, side, expression_constant(arena, wide, 1), constant),
        replace_side(arena, node, side, expression_constant(arena, wide, 0), constant));
  }
  const Expression *narrowed = expression_constant(arena, narrow->type, constant->value);
  const Expression *widened = fold_cast(arena, wide, narrowed);
  if (widened->value == constant->value) {
    return replace_side(arena, node, side, narrow, narrowed);
  }
  // The constant lies beyond all narrow values, so any of them gives the answer.
  return replace_side(arena, node, side, widened, constant);
}

static const Expression *compare_with_constant(Arena *arena, const Expression *node,
                                               unsigned side) {
  const Expression *operand = node->operands[side];
  const Expression *constant = node->operands[!side];
  Type type = operand->type;
  if (type.kind == TYPE_BOOL && is_equality(node)) {
    return constant->value == (node->kind == OPERATOR_EQUAL) ? operand : fold_not(arena, operand);
  }
  if (!is_equality(node)) {
    bool is_strict = node->kind == OPERATOR_LESS;
    if (constant->value == ((side == 0) == is_strict ? type_minimum(type) : type_maximum(type))) {
      return expression_bool(arena, !is_strict);
    }
  }
  if (operand->kind == OPERATOR_CAST && fold_type_fits(operand->operands[0]->type, type)) {
    return compare_before_cast(arena, node, side);
  }
  if (operand->kind == OPERATOR_CONDITIONAL &&
      (fold_is_constant(operand->operands[1]) || fold_is_constant(operand->operands[2]))) {
    return fold_conditional(arena, operand->operands[0],
                            replace_side(arena, node, side, operand->operands[1], constant),
                            replace_side(arena, node, side, operand->operands[2], constant));
  }
  if (is_equality(node) && operand->kind == OPERATOR_CAST &&
      type_is_integer(operand->operands[0]->type) &&
      operand->operands[0]->type.width == type.width) {
    return replace_side(arena, node, side, operand->operands[0],
                        expression_constant(arena, operand->operands[0]->type, constant->value));
  }
  return node;
}

const Expression *fold_comparison(Arena *arena, const Expression *node) {
  const Expression *left = node->operands[0];
  const Expression *right = node->operands[1];
  if (left->type.kind == TYPE_FLOAT) {
    return node;
  }
  if (expression_equal(left, right)) {
    return expression_bool(arena,
                           node->kind == OPERATOR_EQUAL || node->kind == OPERATOR_LESS_EQUAL);
  }
  if (left->type.kind == TYPE_POINTER) {
    return fold_pointer_operation(arena, node);
  }
  if (fold_is_constant(left) || fold_is_constant(right)) {
    return compare_with_constant(arena, node, fold_is_constant(left));
  }
  if (left->kind == OPERATOR_CAST && right->kind == OPERATOR_CAST) {
    Type narrow = left->operands[0]->type;
    if (type_is_integer(narrow) && type_equal(narrow, right->operands[0]->type) &&
        fold_type_fits(narrow, left->type)) {
      return fold_binary(arena, (Operator)node->kind, left->operands[0], right->operands[0]);
    }
  }
  return node;
}

// With a constant, an overflow test is a bound on the other operand.
const Expression *fold_overflow(Arena *arena, const Expression *node) {
  const Expression *operand = node->operands[0];
  Type type = operand->type;
  if (!fold_is_constant(node->operands[1])) {
    return node;
  }
  Bits amount = node->operands[1]->value;
  bool is_signed = type_is_signed(type);
  bool is_negative = is_signed && bits_signed(amount, type.width) < 0;
  Bits low = type_minimum(type);
  Bits high = type_maximum(type);
  if (node->kind != OPERATOR_MULTIPLY_OVERFLOWS) {
    bool is_sum = node->kind == OPERATOR_ADD_OVERFLOWS;
    Bits *limit = is_sum != is_negative ? &high : &low;
    *limit += is_sum ? -amount : amount;
  } else if (is_negative) {
    return node;
  } else if (amount != 0) {
    low = bits_divide(low, amount, type.width, is_signed);
    high = bits_divide(high, amount, type.width, is_signed);
  }
  return fold_or(
      arena, fold_binary(arena, OPERATOR_LESS, operand, expression_constant(arena, type, low)),
      fold_binary(arena, OPERATOR_LESS, expression_constant(arena, type, high), operand));
}
