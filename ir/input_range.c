// Reads bounds on an input off the assumptions that follow it.
#include "ir/input_range.h"

enum {
  // Keeps the cost of a long run of inputs linear.
  LOOKAHEAD = 16,
  WIDEST_BOUNDED = 64,
};

// Exact integers; empty if `low` exceeds `high`.
typedef struct Span {
  SignedBits low;
  SignedBits high;
} Span;

static SignedBits exact(Type type, Bits value) {
  return type_is_signed(type) ? bits_signed(value, type.width) : (SignedBits)value;
}

static Span span_of_type(Type type) {
  return (Span){exact(type, type_minimum(type)), exact(type, type_maximum(type))};
}

static Span intersect(Span left, Span right) {
  return (Span){left.low > right.low ? left.low : right.low,
                left.high < right.high ? left.high : right.high};
}

static Span hull(Span left, Span right) {
  if (left.low > left.high || right.low > right.high) {
    return left.low > left.high ? right : left;
  }
  return (Span){left.low < right.low ? left.low : right.low,
                left.high > right.high ? left.high : right.high};
}

// Whether the expression has the input's value whenever that lies in `span`.
static bool is_input(const Expression *expression, const Variable *input, Span span) {
  while (expression->kind == OPERATOR_CAST && type_is_integer(expression->type) &&
         expression->type.width <= WIDEST_BOUNDED) {
    Span fits = span_of_type(expression->type);
    if (span.low < fits.low || span.high > fits.high) {
      return false;
    }
    expression = expression->operands[0];
  }
  return expression->kind == OPERATOR_VARIABLE && expression->variable == input;
}

static Span narrow_by_comparison(Span span, const Variable *input, const Expression *comparison,
                                 bool holds) {
  bool is_left = comparison->operands[1]->kind == OPERATOR_CONSTANT;
  const Expression *constant = comparison->operands[is_left];
  if (constant->kind != OPERATOR_CONSTANT ||
      !is_input(comparison->operands[!is_left], input, span)) {
    return span;
  }
  SignedBits limit = exact(constant->type, constant->value);
  if (comparison->kind == OPERATOR_EQUAL || comparison->kind == OPERATOR_NOT_EQUAL) {
    if ((comparison->kind == OPERATOR_EQUAL) == holds) {
      return intersect(span, (Span){limit, limit});
    }
    return (Span){span.low + (span.low == limit), span.high - (span.high == limit)};
  }
  bool is_strict = (comparison->kind == OPERATOR_LESS) == holds;
  bool is_upper = is_left == holds;
  return intersect(span, is_upper ? (Span){span.low, limit - is_strict}
                                  : (Span){limit + is_strict, span.high});
}

static Span narrow(Span span, const Variable *input, const Expression *condition, bool holds) {
  const Expression *const *operands = condition->operands;
  switch (condition->kind) {
  case OPERATOR_VARIABLE:
    return condition->variable == input ? intersect(span, (Span){holds, holds}) : span;
  case OPERATOR_NOT:
    return narrow(span, input, operands[0], !holds);
  case OPERATOR_AND:
  case OPERATOR_OR: {
    Span first = narrow(span, input, operands[0], holds);
    if ((condition->kind == OPERATOR_AND) == holds) {
      return narrow(first, input, operands[1], holds);
    }
    return hull(first, narrow(span, input, operands[1], holds));
  }
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    return narrow_by_comparison(span, input, condition, holds);
  default:
    return span;
  }
}

InputRange input_range(const Block *block, size_t position) {
  const Variable *input = block->instructions.items[position].target;
  Type type = input->type;
  if (type.width > WIDEST_BOUNDED) {
    return (InputRange){type_minimum(type), type_maximum(type)};
  }
  Span span = span_of_type(type);
  for (size_t i = position + 1; i < block->instructions.count && i <= position + LOOKAHEAD; i++) {
    const Instruction *next = &block->instructions.items[i];
    if (next->kind == INSTRUCTION_ASSUME) {
      Span narrowed = narrow(span, input, next->operands[0], true);
      span = narrowed.low <= narrowed.high ? narrowed : span;
    } else if (next->target == input ||
               (next->kind != INSTRUCTION_INPUT && next->kind != INSTRUCTION_ASSIGN &&
                next->kind != INSTRUCTION_DECLARE)) {
      break;
    }
  }
  return (InputRange){bits_truncate((Bits)span.low, type.width),
                      bits_truncate((Bits)span.high, type.width)};
}
