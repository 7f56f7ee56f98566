// Operators on numbers that have no opcode of their own.
#include "interpreter/code/arithmetic.h"

#include <assert.h>
#include <math.h>
#include <string.h>

double arithmetic_to_double(Type type, uint64_t bits) {
  if (type.width == 32) {
    uint32_t word = (uint32_t)bits;
    float single = 0;
    memcpy(&single, &word, sizeof(single));
    return single;
  }
  double value = 0;
  memcpy(&value, &bits, sizeof(value));
  return value;
}

uint64_t arithmetic_from_double(Type type, double value) {
  if (isnan(value)) {
    return (uint64_t)floating_nan(type.width);
  }
  if (type.width == 32) {
    float single = (float)value;
    uint32_t word = 0;
    memcpy(&word, &single, sizeof(word));
    return word;
  }
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof(bits));
  return bits;
}

bool arithmetic_compare_floats(Operator kind, Type type, uint64_t left, uint64_t right) {
  double first = arithmetic_to_double(type, left);
  double second = arithmetic_to_double(type, right);
  switch (kind) {
  case OPERATOR_EQUAL:
    return first == second;
  case OPERATOR_NOT_EQUAL:
    return first != second;
  case OPERATOR_LESS:
    return first < second;
  default:
    return first <= second;
  }
}

// Doubles have more than twice the precision of floats, so rounding twice does no harm here.
static bool evaluate_on_host(const Expression *expression, const RawValue *operands,
                             RawValue *result) {
  Type type = expression->type;
  if (expression->kind < OPERATOR_FLOAT_CONVERT || expression->kind > OPERATOR_FLOAT_DIVIDE ||
      type.width > RAW_VALUE_NARROW_WIDTH || operands[0].low != ROUNDING_NEAREST) {
    return false;
  }
  Type from = expression->operands[1]->type;
  if (from.width > (from.kind == TYPE_FLOAT ? RAW_VALUE_NARROW_WIDTH : 32)) {
    return false;
  }
  double value = from.kind == TYPE_FLOAT ? arithmetic_to_double(from, operands[1].low)
                                         : (double)(int64_t)operands[1].low;
  if (expression->kind != OPERATOR_FLOAT_CONVERT) {
    double right = arithmetic_to_double(from, operands[2].low);
    value = expression->kind == OPERATOR_FLOAT_ADD        ? value + right
            : expression->kind == OPERATOR_FLOAT_SUBTRACT ? value - right
            : expression->kind == OPERATOR_FLOAT_MULTIPLY ? value * right
                                                          : value / right;
  }
  *result = (RawValue){arithmetic_from_double(type, value), 0};
  return true;
}

static unsigned find_doubts(const Expression *expression, const Bits *operands) {
  unsigned width = expression->type.width;
  bool wraps = false;
  switch (expression->kind) {
  case OPERATOR_ADD:
    wraps = bits_add_overflows(operands[0], operands[1], width, true);
    break;
  case OPERATOR_SUBTRACT:
    wraps = bits_subtract_overflows(operands[0], operands[1], width, true);
    break;
  case OPERATOR_MULTIPLY:
    wraps = bits_multiply_overflows(operands[0], operands[1], width, true);
    break;
  default:
    break;
  }
  return wraps && type_is_signed(expression->type) ? DOUBT_WRAPPED : 0;
}

RawValue arithmetic_evaluate(const Expression *expression, const RawValue *operands,
                             unsigned *doubts) {
  RawValue result = {0};
  if (evaluate_on_host(expression, operands, &result)) {
    return result;
  }
  Bits values[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned index = 0; index < expression->operand_count; index++) {
    values[index] = raw_value_bits(expression->operands[index]->type, operands[index]);
  }
  Bits bits = 0;
  bool is_on_numbers = expression_apply(expression, values, &bits);
  assert(is_on_numbers);
  *doubts |= find_doubts(expression, values);
  return raw_value_from_bits(expression->type, bits);
}
