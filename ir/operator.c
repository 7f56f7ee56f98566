// The table of operators, and what each one computes on concrete values.
#include "ir/expression.h"

static const OperatorInfo OPERATORS[OPERATOR_COUNT] = {
    [OPERATOR_CONSTANT] = {"constant", NULL, 0, false, false},
    [OPERATOR_VARIABLE] = {"variable", NULL, 0, false, false},
    [OPERATOR_ADDRESS] = {"address", NULL, 0, false, false},
    [OPERATOR_FUNCTION_ADDRESS] = {"function_address", NULL, 0, false, false},
    [OPERATOR_LOAD] = {"load", NULL, 1, false, true},
    [OPERATOR_NEGATE] = {"negate", "-", 1, false, false},
    [OPERATOR_ADD] = {"add", "+", 2, false, false},
    [OPERATOR_SUBTRACT] = {"subtract", "-", 2, false, false},
    [OPERATOR_MULTIPLY] = {"multiply", "*", 2, false, false},
    [OPERATOR_DIVIDE] = {"divide", "/", 2, false, false},
    [OPERATOR_REMAINDER] = {"remainder", "%", 2, false, false},
    [OPERATOR_BIT_NOT] = {"bit_not", "~", 1, false, false},
    [OPERATOR_BIT_AND] = {"bit_and", "&", 2, false, false},
    [OPERATOR_BIT_OR] = {"bit_or", "|", 2, false, false},
    [OPERATOR_BIT_XOR] = {"bit_xor", "^", 2, false, false},
    [OPERATOR_SHIFT_LEFT] = {"shift_left", "<<", 2, false, false},
    [OPERATOR_SHIFT_RIGHT] = {"shift_right", ">>", 2, false, false},
    [OPERATOR_ADD_OVERFLOWS] = {"add_overflows", NULL, 2, true, false},
    [OPERATOR_SUBTRACT_OVERFLOWS] = {"subtract_overflows", NULL, 2, true, false},
    [OPERATOR_MULTIPLY_OVERFLOWS] = {"multiply_overflows", NULL, 2, true, false},
    [OPERATOR_EQUAL] = {"equal", "==", 2, true, false},
    [OPERATOR_NOT_EQUAL] = {"not_equal", "!=", 2, true, false},
    [OPERATOR_LESS] = {"less", "<", 2, true, false},
    [OPERATOR_LESS_EQUAL] = {"less_equal", "<=", 2, true, false},
    [OPERATOR_NOT] = {"not", "!", 1, true, false},
    [OPERATOR_AND] = {"and", "&&", 2, true, false},
    [OPERATOR_OR] = {"or", "||", 2, true, false},
    [OPERATOR_CONDITIONAL] = {"conditional", NULL, 3, false, false},
    [OPERATOR_CAST] = {"cast", NULL, 1, false, false},
    [OPERATOR_REINTERPRET] = {"reinterpret", NULL, 1, false, false},
    [OPERATOR_FLOAT_NEGATE] = {"float_negate", "-", 1, false, false},
    [OPERATOR_FLOAT_ABSOLUTE] = {"float_absolute", NULL, 1, false, false},
    [OPERATOR_FLOAT_CONVERT] = {"float_convert", NULL, 2, false, false},
    [OPERATOR_FLOAT_ADD] = {"float_add", "+", 3, false, false},
    [OPERATOR_FLOAT_SUBTRACT] = {"float_subtract", "-", 3, false, false},
    [OPERATOR_FLOAT_MULTIPLY] = {"float_multiply", "*", 3, false, false},
    [OPERATOR_FLOAT_DIVIDE] = {"float_divide", "/", 3, false, false},
    [OPERATOR_FLOAT_SQUARE_ROOT] = {"float_square_root", NULL, 2, false, false},
    [OPERATOR_FLOAT_ROUND] = {"float_round", NULL, 2, false, false},
    [OPERATOR_FLOAT_MULTIPLY_ADD] = {"float_multiply_add", NULL, 4, false, false},
    [OPERATOR_POINTER_ADD] = {"pointer_add", NULL, 2, false, false},
    [OPERATOR_POINTER_DIFFERENCE] = {"pointer_difference", NULL, 2, false, false},
    [OPERATOR_POINTER_OFFSET] = {"pointer_offset", NULL, 1, false, false},
    [OPERATOR_OBJECT_SIZE] = {"object_size", NULL, 1, false, true},
    [OPERATOR_SAME_OBJECT] = {"same_object", NULL, 2, true, false},
    [OPERATOR_READABLE] = {"readable", NULL, 2, true, true},
    [OPERATOR_WRITABLE] = {"writable", NULL, 2, true, true},
    [OPERATOR_FREEABLE] = {"freeable", NULL, 1, true, true},
    [OPERATOR_HEAP_IS_EMPTY] = {"heap_is_empty", NULL, 0, true, true},
    [OPERATOR_HEAP_IS_TRACKED] = {"heap_is_tracked", NULL, 0, true, true},
    [OPERATOR_AT_ENTRY] = {"at_entry", NULL, 1, false, true},
};

const OperatorInfo *operator_info(Operator kind) {
  return &OPERATORS[kind];
}

static bool values_equal(Type type, Bits left, Bits right) {
  return type.kind == TYPE_FLOAT ? floating_equal(left, right, type.width) : left == right;
}

static bool value_less(Type type, Bits left, Bits right) {
  if (type.kind == TYPE_FLOAT) {
    return floating_less(left, right, type.width);
  }
  return bits_less(left, right, type.width, type_is_signed(type));
}

static Bits cast(Type to, Type from, Bits value) {
  if (from.kind == TYPE_FLOAT) {
    return floating_to_integer(value, from.width, to.width, type_is_signed(to));
  }
  return type_is_signed(from) ? (Bits)bits_signed(value, from.width) : value;
}

static Bits convert(Type to, Type from, Rounding rounding, Bits value) {
  if (from.kind == TYPE_FLOAT) {
    return floating_convert(value, from.width, to.width, rounding);
  }
  return floating_from_integer(value, from.width, type_is_signed(from), to.width, rounding);
}

// The result may have bits above its width.
static Bits compute(const Expression *expression, const Bits *in) {
  Type type = expression->operands[0]->type;
  unsigned width = type.width;
  bool is_signed = type_is_signed(type);
  switch ((Operator)expression->kind) {
  case OPERATOR_NEGATE:
    return -in[0];
  case OPERATOR_ADD:
    return in[0] + in[1];
  case OPERATOR_SUBTRACT:
    return in[0] - in[1];
  case OPERATOR_MULTIPLY:
    return in[0] * in[1];
  case OPERATOR_DIVIDE:
    return bits_divide(in[0], in[1], width, is_signed);
  case OPERATOR_REMAINDER:
    return bits_remainder(in[0], in[1], width, is_signed);
  case OPERATOR_BIT_NOT:
  case OPERATOR_NOT:
    return ~in[0];
  case OPERATOR_BIT_AND:
  case OPERATOR_AND:
    return in[0] & in[1];
  case OPERATOR_BIT_OR:
  case OPERATOR_OR:
    return in[0] | in[1];
  case OPERATOR_BIT_XOR:
    return in[0] ^ in[1];
  case OPERATOR_SHIFT_LEFT:
    return bits_shift_left(in[0], in[1], width);
  case OPERATOR_SHIFT_RIGHT:
    return bits_shift_right(in[0], in[1], width, is_signed);
  case OPERATOR_ADD_OVERFLOWS:
    return bits_add_overflows(in[0], in[1], width, is_signed);
  case OPERATOR_SUBTRACT_OVERFLOWS:
    return bits_subtract_overflows(in[0], in[1], width, is_signed);
  case OPERATOR_MULTIPLY_OVERFLOWS:
    return bits_multiply_overflows(in[0], in[1], width, is_signed);
  case OPERATOR_EQUAL:
    return values_equal(type, in[0], in[1]);
  case OPERATOR_NOT_EQUAL:
    return !values_equal(type, in[0], in[1]);
  case OPERATOR_LESS:
    return value_less(type, in[0], in[1]);
  case OPERATOR_LESS_EQUAL:
    return value_less(type, in[0], in[1]) || values_equal(type, in[0], in[1]);
  case OPERATOR_CONDITIONAL:
    return in[0] ? in[1] : in[2];
  case OPERATOR_CAST:
    return cast(expression->type, type, in[0]);
  case OPERATOR_REINTERPRET:
    return in[0];
  case OPERATOR_FLOAT_NEGATE:
    return in[0] ^ bits_sign_bit(width);
  case OPERATOR_FLOAT_ABSOLUTE:
    return in[0] & ~bits_sign_bit(width);
  case OPERATOR_FLOAT_CONVERT:
    return convert(expression->type, expression->operands[1]->type, (Rounding)in[0], in[1]);
  default:
    return floating_apply((FloatingOperation)(expression->kind - OPERATOR_FLOAT_ADD),
                          expression->type.width, (Rounding)in[0], in + 1);
  }
}

bool expression_apply(const Expression *expression, const Bits *operands, Bits *result) {
  if (expression->type.kind == TYPE_POINTER) {
    return false;
  }
  if (expression->kind == OPERATOR_CONSTANT) {
    *result = expression->value;
    return true;
  }
  if (expression->kind < OPERATOR_NEGATE || expression->kind > OPERATOR_FLOAT_MULTIPLY_ADD ||
      expression->operands[0]->type.kind == TYPE_POINTER) {
    return false;
  }
  *result = bits_truncate(compute(expression, operands), expression->type.width);
  return true;
}
