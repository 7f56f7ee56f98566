// Local simplification: constants, identities of arithmetic and logic, and casts.
#include "ir/fold_rules.h"

static const Expression *fold_constants(Arena *arena, const Expression *node) {
  Bits values[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (!fold_is_constant(node->operands[i])) {
      return NULL;
    }
    values[i] = node->operands[i]->value;
  }
  Bits result;
  return expression_apply(node, values, &result) ? expression_constant(arena, node->type, result)
                                                 : NULL;
}

static bool adds_constant(const Expression *node) {
  return (node->kind == OPERATOR_ADD || node->kind == OPERATOR_SUBTRACT) &&
         fold_is_constant(node->operands[1]);
}

static Bits added_constant(const Expression *node) {
  return node->kind == OPERATOR_ADD ? node->operands[1]->value : -node->operands[1]->value;
}

static const Expression *add_constant(Arena *arena, const Expression *operand, Bits amount) {
  SignedBits step = bits_signed(amount, operand->type.width);
  if (step == 0) {
    return operand;
  }
  return expression_binary(arena, step < 0 ? OPERATOR_SUBTRACT : OPERATOR_ADD, operand,
                           expression_constant(arena, operand->type, step < 0 ? -amount : amount));
}

static const Expression *fold_sum(Arena *arena, const Expression *node) {
  const Expression *left = node->operands[0];
  const Expression *right = node->operands[1];
  if (expression_is_constant(right, 0)) {
    return left;
  }
  if (adds_constant(node) && adds_constant(left)) {
    return add_constant(arena, left->operands[0], added_constant(node) + added_constant(left));
  }
  if (node->kind == OPERATOR_SUBTRACT && expression_equal(left, right)) {
    return expression_constant(arena, node->type, 0);
  }
  Operator inverse = node->kind == OPERATOR_ADD ? OPERATOR_SUBTRACT : OPERATOR_ADD;
  if (left->kind == inverse && expression_equal(left->operands[1], right)) {
    return left->operands[0];
  }
  return node;
}

static const Expression *fold_product(Arena *arena, const Expression *node) {
  const Expression *left = node->operands[0];
  const Expression *right = node->operands[1];
  if (expression_is_constant(right, 0) || expression_is_constant(right, 1)) {
    return right->value ? left : right;
  }
  if (fold_is_constant(right) && left->kind == OPERATOR_MULTIPLY &&
      fold_is_constant(left->operands[1])) {
    return fold_binary(
        arena, OPERATOR_MULTIPLY, left->operands[0],
        expression_constant(arena, node->type, left->operands[1]->value * right->value));
  }
  return node;
}

static bool is_truth_value(const Expression *node) {
  return node->kind == OPERATOR_CAST && node->operands[0]->type.kind == TYPE_BOOL;
}

static const Expression *fold_bitwise(Arena *arena, const Expression *node) {
  const Expression *left = node->operands[0];
  const Expression *right = node->operands[1];
  bool is_and = node->kind == OPERATOR_BIT_AND;
  if (expression_is_constant(right, 0)) {
    return is_and ? right : left;
  }
  if (node->kind == OPERATOR_BIT_XOR) {
    return expression_equal(left, right) ? expression_constant(arena, node->type, 0) : node;
  }
  if (expression_is_constant(right, ~(Bits)0) || expression_equal(left, right)) {
    return is_and ? left : right;
  }
  if (is_truth_value(left) && is_truth_value(right)) {
    return fold_cast(arena, node->type,
                     fold_binary(arena, is_and ? OPERATOR_AND : OPERATOR_OR, left->operands[0],
                                 right->operands[0]));
  }
  return node;
}

static const Expression *fold_negation(Arena *arena, const Expression *node) {
  const Expression *inner = node->operands[0];
  const Expression *const *parts = inner->operands;
  switch (inner->kind) {
  case OPERATOR_NOT:
    return parts[0];
  case OPERATOR_EQUAL:
    return expression_binary(arena, OPERATOR_NOT_EQUAL, parts[0], parts[1]);
  case OPERATOR_NOT_EQUAL:
    return expression_binary(arena, OPERATOR_EQUAL, parts[0], parts[1]);
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    if (parts[0]->type.kind == TYPE_FLOAT) {
      return node;
    }
    return expression_binary(arena,
                             inner->kind == OPERATOR_LESS ? OPERATOR_LESS_EQUAL : OPERATOR_LESS,
                             parts[1], parts[0]);
  case OPERATOR_AND:
  case OPERATOR_OR:
    return fold_binary(arena, inner->kind == OPERATOR_AND ? OPERATOR_OR : OPERATOR_AND,
                       fold_not(arena, parts[0]), fold_not(arena, parts[1]));
  default:
    return node;
  }
}

static const Expression *fold_connective(const Expression *node) {
  const Expression *left = node->operands[0];
  const Expression *right = node->operands[1];
  bool decisive = node->kind == OPERATOR_OR;
  if (fold_is_constant(left)) {
    return left->value == decisive ? left : right;
  }
  if (fold_is_constant(right)) {
    return right->value == decisive ? right : left;
  }
  return expression_equal(left, right) ? left : node;
}

static const Expression *fold_choice(Arena *arena, const Expression *node) {
  const Expression *condition = node->operands[0];
  const Expression *then = node->operands[1];
  const Expression *otherwise = node->operands[2];
  if (fold_is_constant(condition) || expression_equal(then, otherwise)) {
    return expression_is_constant(condition, 0) ? otherwise : then;
  }
  if (node->type.kind == TYPE_BOOL && fold_is_constant(then)) {
    return then->value ? fold_or(arena, condition, otherwise)
                       : fold_and(arena, fold_not(arena, condition), otherwise);
  }
  if (node->type.kind == TYPE_BOOL && fold_is_constant(otherwise)) {
    return otherwise->value ? fold_or(arena, fold_not(arena, condition), then)
                            : fold_and(arena, condition, then);
  }
  if (type_is_integer(node->type) && fold_is_constant(then) && fold_is_constant(otherwise) &&
      (then->value | otherwise->value) == 1) {
    return fold_cast(arena, node->type, then->value ? condition : fold_not(arena, condition));
  }
  return node;
}

static const Expression *fold_conversion(Arena *arena, const Expression *node) {
  const Expression *inner = node->operands[0];
  if (type_equal(inner->type, node->type)) {
    return inner;
  }
  if (inner->type.kind == TYPE_POINTER || node->type.kind == TYPE_POINTER) {
    // Any other number than zero may be the address of an object.
    bool is_known = fold_is_constant(inner) && (inner->type.kind == TYPE_POINTER || !inner->value);
    return is_known ? expression_constant(arena, node->type, inner->value) : node;
  }
  if (inner->kind != OPERATOR_CAST) {
    return node;
  }
  Type source = inner->operands[0]->type;
  bool is_number = source.kind != TYPE_FLOAT && source.kind != TYPE_POINTER;
  if (is_number && (node->type.width <= inner->type.width || fold_type_fits(source, inner->type))) {
    return fold_cast(arena, node->type, inner->operands[0]);
  }
  return node;
}

static bool commutes(Operator kind) {
  return kind == OPERATOR_ADD || kind == OPERATOR_MULTIPLY || kind == OPERATOR_BIT_AND ||
         kind == OPERATOR_BIT_OR || kind == OPERATOR_BIT_XOR || kind == OPERATOR_EQUAL ||
         kind == OPERATOR_NOT_EQUAL || kind == OPERATOR_ADD_OVERFLOWS ||
         kind == OPERATOR_MULTIPLY_OVERFLOWS;
}

static const Expression *apply_rules(Arena *arena, const Expression *node) {
  const Expression *first = node->operands[0];
  if (commutes((Operator)node->kind) && fold_is_constant(first) &&
      !fold_is_constant(node->operands[1])) {
    return fold_binary(arena, (Operator)node->kind, node->operands[1], first);
  }
  switch (node->kind) {
  case OPERATOR_NEGATE:
  case OPERATOR_BIT_NOT:
  case OPERATOR_FLOAT_NEGATE:
    return first->kind == node->kind ? first->operands[0] : node;
  case OPERATOR_ADD:
  case OPERATOR_SUBTRACT:
    return fold_sum(arena, node);
  case OPERATOR_MULTIPLY:
    return fold_product(arena, node);
  case OPERATOR_DIVIDE:
    return expression_is_constant(node->operands[1], 1) ? first : node;
  case OPERATOR_REMAINDER:
    return expression_is_constant(node->operands[1], 1) ? expression_constant(arena, node->type, 0)
                                                        : node;
  case OPERATOR_BIT_AND:
  case OPERATOR_BIT_OR:
  case OPERATOR_BIT_XOR:
    return fold_bitwise(arena, node);
  case OPERATOR_SHIFT_LEFT:
  case OPERATOR_SHIFT_RIGHT:
    return expression_is_constant(node->operands[1], 0) ? first : node;
  case OPERATOR_ADD_OVERFLOWS:
  case OPERATOR_SUBTRACT_OVERFLOWS:
  case OPERATOR_MULTIPLY_OVERFLOWS:
    return fold_overflow(arena, node);
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    return fold_comparison(arena, node);
  case OPERATOR_NOT:
    return fold_negation(arena, node);
  case OPERATOR_AND:
  case OPERATOR_OR:
    return fold_connective(node);
  case OPERATOR_CONDITIONAL:
    return fold_choice(arena, node);
  case OPERATOR_CAST:
    return fold_conversion(arena, node);
  case OPERATOR_AT_ENTRY:
    return fold_is_constant(first) ? first : node;
  default:
    return first->type.kind == TYPE_POINTER ? fold_pointer_operation(arena, node) : node;
  }
}

const Expression *fold_node(Arena *arena, const Expression *expression) {
  if (expression->operand_count == 0) {
    return expression;
  }
  const Expression *result = fold_constants(arena, expression);
  result = result ? result : apply_rules(arena, expression);
  bool grew_too_deep =
      result->depth > expression->depth && result->depth > EXPRESSION_MAXIMUM_DEPTH;
  return grew_too_deep ? expression : result;
}

static const Expression *fold_rewriter(void *arena, const Expression *expression) {
  return fold_node(arena, expression);
}

const Expression *fold_expression(Arena *arena, const Expression *expression) {
  return expression_rewrite(arena, expression, fold_rewriter, arena);
}

const Expression *fold_unary(Arena *arena, Operator kind, const Expression *operand) {
  return fold_node(arena, expression_unary(arena, kind, operand));
}

const Expression *fold_binary(Arena *arena, Operator kind, const Expression *left,
                              const Expression *right) {
  return fold_node(arena, expression_binary(arena, kind, left, right));
}

const Expression *fold_not(Arena *arena, const Expression *condition) {
  return fold_unary(arena, OPERATOR_NOT, condition);
}

const Expression *fold_and(Arena *arena, const Expression *left, const Expression *right) {
  return fold_binary(arena, OPERATOR_AND, left, right);
}

const Expression *fold_or(Arena *arena, const Expression *left, const Expression *right) {
  return fold_binary(arena, OPERATOR_OR, left, right);
}

const Expression *fold_cast(Arena *arena, Type type, const Expression *operand) {
  return type_equal(type, operand->type) ? operand
                                         : fold_node(arena, expression_cast(arena, type, operand));
}

const Expression *fold_conditional(Arena *arena, const Expression *condition,
                                   const Expression *then, const Expression *otherwise) {
  return fold_node(arena, expression_conditional(arena, condition, then, otherwise));
}
