// Building, comparing and walking expressions.
#include "ir/expression.h"

#include "ir/program.h"
#include "support/map.h"

Expression *expression_new(Arena *arena, Operator kind, Type type,
                           const Expression *const *operands) {
  const OperatorInfo *info = operator_info(kind);
  Expression *expression =
      arena_allocate(arena, sizeof(Expression) + info->operand_count * sizeof(Expression *));
  expression->kind = kind;
  expression->type = type;
  expression->operand_count = info->operand_count;
  expression->reads_memory = info->reads_memory;
  unsigned below = 0;
  for (unsigned i = 0; i < info->operand_count; i++) {
    expression->operands[i] = operands[i];
    expression->reads_memory |= operands[i]->reads_memory;
    below = operands[i]->depth > below ? operands[i]->depth : below;
  }
  expression->depth = below < UINT16_MAX ? below + 1 : UINT16_MAX;
  // Which object an address falls in depends on the objects that are live.
  expression->reads_memory |= kind == OPERATOR_CAST && type.kind == TYPE_POINTER;
  return expression;
}

Expression *expression_constant(Arena *arena, Type type, Bits value) {
  Expression *expression = expression_new(arena, OPERATOR_CONSTANT, type, NULL);
  expression->value = bits_truncate(value, type.width);
  return expression;
}

Expression *expression_bool(Arena *arena, bool value) {
  return expression_constant(arena, type_bool(), value);
}

Expression *expression_variable(Arena *arena, Variable *variable) {
  Expression *expression = expression_new(arena, OPERATOR_VARIABLE, variable->type, NULL);
  expression->variable = variable;
  return expression;
}

Expression *expression_address(Arena *arena, Type pointer, Variable *variable) {
  Expression *expression = expression_new(arena, OPERATOR_ADDRESS, pointer, NULL);
  expression->variable = variable;
  return expression;
}

Expression *expression_function_address(Arena *arena, Type pointer, Function *function) {
  Expression *expression = expression_new(arena, OPERATOR_FUNCTION_ADDRESS, pointer, NULL);
  expression->function = function;
  return expression;
}

Expression *expression_load(Arena *arena, Type type, const Expression *pointer,
                            const char *spelling) {
  Expression *expression = expression_new(arena, OPERATOR_LOAD, type, &pointer);
  expression->spelling = spelling;
  return expression;
}

static Type result_type(Operator kind, Type first_operand) {
  if (operator_info(kind)->gives_bool) {
    return type_bool();
  }
  bool gives_size = kind == OPERATOR_POINTER_DIFFERENCE || kind == OPERATOR_POINTER_OFFSET ||
                    kind == OPERATOR_OBJECT_SIZE;
  return gives_size ? type_unsigned(first_operand.width) : first_operand;
}

Expression *expression_unary(Arena *arena, Operator kind, const Expression *operand) {
  return expression_new(arena, kind, result_type(kind, operand->type), &operand);
}

Expression *expression_binary(Arena *arena, Operator kind, const Expression *left,
                              const Expression *right) {
  bool has_mode = kind == OPERATOR_FLOAT_SQUARE_ROOT || kind == OPERATOR_FLOAT_ROUND;
  const Expression *operands[] = {left, right};
  return expression_new(arena, kind, has_mode ? right->type : result_type(kind, left->type),
                        operands);
}

Expression *expression_conditional(Arena *arena, const Expression *condition,
                                   const Expression *then, const Expression *otherwise) {
  const Expression *operands[] = {condition, then, otherwise};
  return expression_new(arena, OPERATOR_CONDITIONAL, then->type, operands);
}

const Expression *expression_cast(Arena *arena, Type type, const Expression *operand) {
  if (type_equal(type, operand->type)) {
    return operand;
  }
  return expression_new(arena, OPERATOR_CAST, type, &operand);
}

const Expression *expression_with_operands(Arena *arena, const Expression *original,
                                           const Expression *const *operands) {
  for (unsigned i = 0; i < original->operand_count; i++) {
    if (operands[i] != original->operands[i]) {
      Expression *copy = expression_new(arena, original->kind, original->type, operands);
      copy->location = original->location;
      copy->value = original->value;
      return copy;
    }
  }
  return original;
}

const Expression *expression_rewrite(Arena *arena, const Expression *expression,
                                     ExpressionRewriter *rewrite, void *context) {
  const Expression *operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < expression->operand_count; i++) {
    operands[i] = expression_rewrite(arena, expression->operands[i], rewrite, context);
  }
  return rewrite(context, expression_with_operands(arena, expression, operands));
}

void expression_visit(const Expression *expression, ExpressionVisitor *visit, void *context) {
  for (unsigned i = 0; i < expression->operand_count; i++) {
    expression_visit(expression->operands[i], visit, context);
  }
  visit(context, expression);
}

// What tells a leaf from others of its kind and type.
static Bits leaf_identity(const Expression *expression) {
  switch (expression->kind) {
  case OPERATOR_CONSTANT:
    return expression->value;
  case OPERATOR_VARIABLE:
  case OPERATOR_ADDRESS:
    return expression->variable->id;
  case OPERATOR_FUNCTION_ADDRESS:
    return expression->function->index;
  default:
    return 0;
  }
}

bool expression_equal(const Expression *left, const Expression *right) {
  if (left == right) {
    return true;
  }
  if (left->kind != right->kind || !type_equal(left->type, right->type) ||
      left->depth != right->depth || leaf_identity(left) != leaf_identity(right)) {
    return false;
  }
  for (unsigned i = 0; i < left->operand_count; i++) {
    if (!expression_equal(left->operands[i], right->operands[i])) {
      return false;
    }
  }
  return true;
}

uint64_t expression_hash(const Expression *expression) {
  Bits identity = leaf_identity(expression);
  uint64_t shape = expression->kind << 16 | expression->type.kind << 8 | expression->type.width;
  uint64_t hash = hash_combine(hash_combine(shape, (uint64_t)identity), (uint64_t)(identity >> 64));
  for (unsigned i = 0; i < expression->operand_count; i++) {
    hash = hash_combine(hash, expression_hash(expression->operands[i]));
  }
  return hash;
}

bool expression_is_constant(const Expression *expression, Bits value) {
  return expression->kind == OPERATOR_CONSTANT &&
         expression->value == bits_truncate(value, expression->type.width);
}

bool expression_mentions(const Expression *expression, const Variable *variable) {
  if (expression->kind == OPERATOR_VARIABLE || expression->kind == OPERATOR_ADDRESS) {
    return expression->variable == variable;
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    if (expression_mentions(expression->operands[i], variable)) {
      return true;
    }
  }
  return false;
}

bool expression_is_nonlinear(const Expression *expression) {
  if (expression->kind == OPERATOR_MULTIPLY && expression->operands[0]->kind != OPERATOR_CONSTANT &&
      expression->operands[1]->kind != OPERATOR_CONSTANT) {
    return true;
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    if (expression_is_nonlinear(expression->operands[i])) {
      return true;
    }
  }
  return false;
}
