// Sums and products of series. All identities used hold modulo 2^n, so wrapping needs no care,
// except where a value is widened.
#include "techniques/closed-form/series.h"

#include "ir/fold.h"

bool series_is_invariant(const Summary *summary, const Expression *expression) {
  if (expression->kind == OPERATOR_VARIABLE) {
    VECTOR_EACH(settled, &summary->settled) {
      if (*settled == expression->variable) {
        return true;
      }
    }
    const Update *update = path_update(summary->path, expression->variable);
    return !update || !update->value || expression_equal(update->value, expression);
  }
  for (unsigned i = 0; i < expression->operand_count; i++) {
    if (!series_is_invariant(summary, expression->operands[i])) {
      return false;
    }
  }
  return true;
}

unsigned series_degree(const Series *series) {
  unsigned degree = SERIES_SUMMANDS - 1;
  while (degree > 0 && expression_is_constant(series->summands[degree], 0)) {
    degree--;
  }
  return degree;
}

static Series constant_series(Arena *arena, const Expression *value) {
  const Expression *zero = expression_constant(arena, value->type, 0);
  return (Series){{value, zero, zero}};
}

static const Expression *times(Arena *arena, const Expression *left, const Expression *right) {
  return fold_binary(arena, OPERATOR_MULTIPLY, left, right);
}

static const Expression *plus(Arena *arena, const Expression *left, const Expression *right) {
  return fold_binary(arena, OPERATOR_ADD, left, right);
}

static bool multiply(Arena *arena, const Series *left, const Series *right, Series *product) {
  const Expression *const *a = left->summands;
  const Expression *const *b = right->summands;
  // t * t is t + 2 * (t * (t - 1) / 2).
  const Expression *square = times(arena, a[1], b[1]);
  const Expression *doubled = times(arena, square, expression_constant(arena, square->type, 2));
  *product = (Series){{
      times(arena, a[0], b[0]),
      plus(arena, plus(arena, times(arena, a[0], b[1]), times(arena, a[1], b[0])), square),
      plus(arena, plus(arena, times(arena, a[0], b[2]), times(arena, a[2], b[0])), doubled),
  }};
  return series_degree(left) + series_degree(right) < SERIES_SUMMANDS;
}

void series_limit_to_range(Summary *summary, const Series *series) {
  Arena *arena = summary->arena;
  Type type = series->summands[0]->type;
  Type bits = type_unsigned(type.width);
  const Expression *start = fold_cast(arena, bits, series->summands[0]);
  const Expression *step = fold_cast(arena, bits, series->summands[1]);
  if (expression_is_constant(step, 0)) {
    return;
  }
  const Expression *falls =
      fold_binary(arena, OPERATOR_LESS_EQUAL,
                  expression_constant(arena, bits, bits_sign_bit(type.width)), step);
  const Expression *room =
      fold_conditional(arena, falls,
                       fold_binary(arena, OPERATOR_SUBTRACT, start,
                                   expression_constant(arena, bits, type_minimum(type))),
                       fold_binary(arena, OPERATOR_SUBTRACT,
                                   expression_constant(arena, bits, type_maximum(type)), start));
  // A step of zero divides to the greatest number, as it should.
  const Expression *stride =
      fold_conditional(arena, falls, fold_unary(arena, OPERATOR_NEGATE, step), step);
  VECTOR_PUSH(&summary->limits, fold_binary(arena, OPERATOR_DIVIDE, room, stride));
}

static bool convert(Summary *summary, Type type, Series *series) {
  Arena *arena = summary->arena;
  unsigned width = series->summands[0]->type.width;
  if (type.width > width) {
    if (series_degree(series) > 1) {
      return false;
    }
    series_limit_to_range(summary, series);
    series->summands[1] = fold_cast(arena, type_signed(width), series->summands[1]);
  }
  for (unsigned i = 0; i < SERIES_SUMMANDS; i++) {
    series->summands[i] = fold_cast(arena, type, series->summands[i]);
  }
  return true;
}

static bool series_of_variable(const Summary *summary, const Variable *variable, Series *series) {
  VECTOR_EACH(solved, &summary->solved) {
    if (solved->variable == variable) {
      *series = solved->series;
      return true;
    }
  }
  return false;
}

static bool series_of_pair(Summary *summary, const Expression *node, Series *series) {
  Series left;
  Series right;
  if (!series_of(summary, node->operands[0], &left) ||
      !series_of(summary, node->operands[1], &right)) {
    return false;
  }
  if (node->kind == OPERATOR_MULTIPLY) {
    return multiply(summary->arena, &left, &right, series);
  }
  for (unsigned i = 0; i < SERIES_SUMMANDS; i++) {
    series->summands[i] =
        fold_binary(summary->arena, (Operator)node->kind, left.summands[i], right.summands[i]);
  }
  return true;
}

bool series_of(Summary *summary, const Expression *expression, Series *series) {
  Arena *arena = summary->arena;
  Type type = expression->type;
  const Expression *const *operands = expression->operands;
  if (!type_is_integer(type)) {
    return false;
  }
  if (series_is_invariant(summary, expression)) {
    *series = constant_series(arena, expression);
    return true;
  }
  switch (expression->kind) {
  case OPERATOR_VARIABLE:
    return series_of_variable(summary, expression->variable, series);
  case OPERATOR_ADD:
  case OPERATOR_SUBTRACT:
  case OPERATOR_MULTIPLY:
    return series_of_pair(summary, expression, series);
  case OPERATOR_NEGATE:
    return series_of(summary,
                     expression_binary(arena, OPERATOR_SUBTRACT,
                                       expression_constant(arena, type, 0), operands[0]),
                     series);
  case OPERATOR_SHIFT_LEFT: {
    const Expression *factor =
        fold_binary(arena, OPERATOR_SHIFT_LEFT, expression_constant(arena, type, 1), operands[1]);
    return series_is_invariant(summary, factor) &&
           series_of(summary, expression_binary(arena, OPERATOR_MULTIPLY, operands[0], factor),
                     series);
  }
  case OPERATOR_CAST:
    return series_of(summary, operands[0], series) && convert(summary, type, series);
  default:
    return false;
  }
}

const Expression *series_at(Arena *arena, const Series *series, const Expression *count) {
  Type type = series->summands[0]->type;
  const Expression *one = expression_constant(arena, count->type, 1);
  const Expression *value = plus(arena, series->summands[0],
                                 times(arena, series->summands[1], fold_cast(arena, type, count)));
  // Of t and t - 1, the even one is halved before the product can wrap.
  const Expression *half = fold_binary(arena, OPERATOR_SHIFT_RIGHT, count, one);
  const Expression *odd =
      fold_binary(arena, OPERATOR_BIT_OR, fold_binary(arena, OPERATOR_SUBTRACT, count, one), one);
  const Expression *pairs = times(arena, fold_cast(arena, type, half), fold_cast(arena, type, odd));
  return plus(arena, value, times(arena, series->summands[2], pairs));
}
