// Follows C17 6.3.1 and 6.5. Floating-point operations round to nearest.
#include "driver/validation/arithmetic.h"

enum {
  INT_WIDTH_BITS = 32,
  MODE_WIDTH = 8,
};

static const Expression *rounded(Arena *arena, Operator kind, Type type, const Expression *left,
                                 const Expression *right) {
  const Expression *mode = expression_constant(arena, type_unsigned(MODE_WIDTH), ROUNDING_NEAREST);
  return expression_new(arena, kind, type, (const Expression *[]){mode, left, right});
}

const Expression *arithmetic_convert(Arena *arena, Type type, const Expression *value) {
  if (!value || type_equal(type, value->type)) {
    return value;
  }
  if (type.kind == TYPE_BOOL) {
    return expression_binary(arena, OPERATOR_NOT_EQUAL, value,
                             expression_constant(arena, value->type, 0));
  }
  if (type.kind == TYPE_POINTER || value->type.kind == TYPE_POINTER) {
    Type address = type_unsigned(type.kind == TYPE_POINTER ? type.width : value->type.width);
    if (type.kind == TYPE_FLOAT || value->type.kind == TYPE_FLOAT) {
      return NULL;
    }
    return expression_cast(arena, type, expression_cast(arena, address, value));
  }
  if (type.kind != TYPE_FLOAT) {
    return expression_cast(arena, type, value);
  }
  if (value->type.kind == TYPE_BOOL) {
    value = expression_cast(arena, type_signed(INT_WIDTH_BITS), value);
  }
  return rounded(arena, OPERATOR_FLOAT_CONVERT, type, value, NULL);
}

static Type promoted(Type type) {
  return type.width < INT_WIDTH_BITS ? type_signed(INT_WIDTH_BITS) : type;
}

static Type common_type(Type left, Type right) {
  left = promoted(left);
  right = promoted(right);
  if (left.kind == TYPE_POINTER || right.kind == TYPE_POINTER) {
    return left.kind == TYPE_POINTER ? left : right;
  }
  if ((left.kind == TYPE_FLOAT) != (right.kind == TYPE_FLOAT)) {
    return left.kind == TYPE_FLOAT ? left : right;
  }
  if (left.width != right.width) {
    return left.width > right.width ? left : right;
  }
  return type_is_signed(left) ? right : left;
}

const Expression *arithmetic_unary(Arena *arena, char symbol, const Expression *operand) {
  if (!operand) {
    return NULL;
  }
  if (symbol == '!') {
    return expression_unary(arena, OPERATOR_NOT, arithmetic_convert(arena, type_bool(), operand));
  }
  operand = arithmetic_convert(arena, promoted(operand->type), operand);
  if (symbol == '+') {
    return operand;
  }
  if (operand->type.kind == TYPE_FLOAT && symbol == '-') {
    return expression_unary(arena, OPERATOR_FLOAT_NEGATE, operand);
  }
  Operator kind = symbol == '-' ? OPERATOR_NEGATE : OPERATOR_BIT_NOT;
  return type_is_integer(operand->type) ? expression_unary(arena, kind, operand) : NULL;
}

static const Expression *float_binary(Arena *arena, Operator kind, const Expression *left,
                                      const Expression *right) {
  switch (kind) {
  case OPERATOR_ADD:
    return rounded(arena, OPERATOR_FLOAT_ADD, left->type, left, right);
  case OPERATOR_SUBTRACT:
    return rounded(arena, OPERATOR_FLOAT_SUBTRACT, left->type, left, right);
  case OPERATOR_MULTIPLY:
    return rounded(arena, OPERATOR_FLOAT_MULTIPLY, left->type, left, right);
  case OPERATOR_DIVIDE:
    return rounded(arena, OPERATOR_FLOAT_DIVIDE, left->type, left, right);
  default:
    return NULL;
  }
}

const Expression *arithmetic_binary(Arena *arena, Operator kind, const Expression *left,
                                    const Expression *right) {
  if (!left || !right) {
    return NULL;
  }
  bool is_logical = kind == OPERATOR_AND || kind == OPERATOR_OR;
  bool is_shift = kind == OPERATOR_SHIFT_LEFT || kind == OPERATOR_SHIFT_RIGHT;
  Type type = is_logical ? type_bool()
              : is_shift ? promoted(left->type)
                         : common_type(left->type, right->type);
  left = arithmetic_convert(arena, type, left);
  right = arithmetic_convert(arena, is_shift ? promoted(right->type) : type, right);
  if (!left || !right) {
    return NULL;
  }
  if (operator_info(kind)->gives_bool || is_logical ||
      (type_is_integer(type) && type_is_integer(right->type))) {
    return expression_binary(arena, kind, left, right);
  }
  return type.kind == TYPE_FLOAT ? float_binary(arena, kind, left, right) : NULL;
}

const Expression *arithmetic_conditional(Arena *arena, const Expression *condition,
                                         const Expression *then, const Expression *otherwise) {
  if (!condition || !then || !otherwise) {
    return NULL;
  }
  Type type = common_type(then->type, otherwise->type);
  then = arithmetic_convert(arena, type, then);
  otherwise = arithmetic_convert(arena, type, otherwise);
  if (!then || !otherwise) {
    return NULL;
  }
  return expression_conditional(arena, arithmetic_convert(arena, type_bool(), condition), then,
                                otherwise);
}
