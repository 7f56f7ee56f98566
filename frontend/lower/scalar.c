// Conversions and other small expressions on IR values.
#include "frontend/lower/lowerer.h"

const Expression *scalar_constant(Lowerer *lowerer, Type type, Bits value) {
  return expression_constant(lowerer->arena, type, value);
}

const Expression *scalar_binary(Lowerer *lowerer, Operator operation, const Expression *left,
                                const Expression *right) {
  return expression_binary(lowerer->arena, operation, left, right);
}

const Expression *scalar_truth(Lowerer *lowerer, const Expression *value) {
  // Widening changes no truth.
  while (value->kind == OPERATOR_CAST && value->operands[0]->type.kind != TYPE_FLOAT &&
         value->operands[0]->type.width <= value->type.width) {
    value = value->operands[0];
  }
  if (value->type.kind == TYPE_BOOL) {
    return value;
  }
  if (value->kind == OPERATOR_CONSTANT && value->type.kind != TYPE_FLOAT) {
    return expression_bool(lowerer->arena, value->value != 0);
  }
  return scalar_binary(lowerer, OPERATOR_NOT_EQUAL, value,
                       scalar_constant(lowerer, value->type, 0));
}

const Expression *scalar_not(Lowerer *lowerer, const Expression *condition) {
  switch (condition->kind) {
  case OPERATOR_CONSTANT:
    return expression_bool(lowerer->arena, !condition->value);
  case OPERATOR_NOT:
    return condition->operands[0];
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
    return scalar_binary(lowerer,
                         condition->kind == OPERATOR_EQUAL ? OPERATOR_NOT_EQUAL : OPERATOR_EQUAL,
                         condition->operands[0], condition->operands[1]);
  default:
    return expression_unary(lowerer->arena, OPERATOR_NOT, condition);
  }
}

const Expression *scalar_rounding_mode(Lowerer *lowerer) {
  Symbol *mode = lowerer->typed->rounding_mode;
  return mode ? expression_variable(lowerer->arena, lower_variable(lowerer, mode))
              : scalar_constant(lowerer, type_unsigned(8), ROUNDING_NEAREST);
}

static const Expression *cast_integer(Lowerer *lowerer, const Expression *value, Type type) {
  if (value->kind == OPERATOR_CONSTANT) {
    Bits bits = value->value;
    return scalar_constant(lowerer, type,
                           type_is_signed(value->type) ? (Bits)bits_signed(bits, value->type.width)
                                                       : bits);
  }
  if (value->kind == OPERATOR_CAST && value->operands[0]->type.kind == TYPE_BOOL &&
      value->type.width > 1) {
    value = value->operands[0];
  }
  return expression_cast(lowerer->arena, type, value);
}

const Expression *scalar_convert(Lowerer *lowerer, const Expression *value, Type type) {
  Arena *arena = lowerer->arena;
  if (type_equal(value->type, type)) {
    return value;
  }
  if (type.kind == TYPE_BOOL) {
    return scalar_truth(lowerer, value);
  }
  if (value->type.kind == TYPE_POINTER) {
    // gcc extends a pointer by its sign.
    bool is_signed = type_is_signed(type) || type.width > lowerer->pointer.width;
    Type address = is_signed ? type_signed(lowerer->pointer.width) : lowerer->size;
    return scalar_convert(lowerer, expression_cast(arena, address, value), type);
  }
  if (type.kind == TYPE_POINTER) {
    if (!type_is_integer(value->type) || value->type.width != type.width) {
      value = scalar_convert(lowerer, value, lowerer->size);
    }
    return value->kind == OPERATOR_CONSTANT ? scalar_constant(lowerer, type, value->value)
                                            : expression_cast(arena, type, value);
  }
  if (type.kind == TYPE_FLOAT) {
    if (value->type.kind == TYPE_BOOL) {
      value = cast_integer(lowerer, value, type_signed(INT_WIDTH));
    }
    const Expression *operands[] = {scalar_rounding_mode(lowerer), value};
    return expression_new(arena, OPERATOR_FLOAT_CONVERT, type, operands);
  }
  return value->type.kind == TYPE_FLOAT ? expression_cast(arena, type, value)
                                        : cast_integer(lowerer, value, type);
}

const Expression *scalar_offset(Lowerer *lowerer, const Expression *pointer, Bits offset) {
  if (pointer->kind == OPERATOR_CONSTANT) {
    return scalar_constant(lowerer, pointer->type, pointer->value + offset);
  }
  if (pointer->kind == OPERATOR_POINTER_ADD && pointer->operands[1]->kind == OPERATOR_CONSTANT) {
    offset += pointer->operands[1]->value;
    pointer = pointer->operands[0];
  }
  if (bits_truncate(offset, lowerer->size.width) == 0) {
    return pointer;
  }
  return scalar_binary(lowerer, OPERATOR_POINTER_ADD, pointer,
                       scalar_constant(lowerer, lowerer->size, offset));
}
