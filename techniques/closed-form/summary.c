// Solves a path's updates, and bounds the number of iterations for which its conditions keep
// holding. A bound may be too low, since the loop itself goes on from there; it must never be too
// high.
#include "techniques/closed-form/series.h"

#include "ir/fold.h"

// Whether the low bits of `value`, as many as the variable has, are the variable plus something
// else.
static bool adds_to(const Expression *value, const Variable *variable) {
  const Expression *const *operands = value->operands;
  if (!type_is_integer(value->type) || value->type.width < variable->type.width) {
    return false;
  }
  switch (value->kind) {
  case OPERATOR_VARIABLE:
    return value->variable == variable;
  case OPERATOR_CAST:
    return adds_to(operands[0], variable);
  case OPERATOR_ADD:
  case OPERATOR_SUBTRACT:
    return expression_mentions(operands[1], variable)
               ? value->kind == OPERATOR_ADD && !expression_mentions(operands[0], variable) &&
                     adds_to(operands[1], variable)
               : adds_to(operands[0], variable);
  default:
    return false;
  }
}

typedef struct Zeroing {
  Arena *arena;
  const Variable *variable;
} Zeroing;

static const Expression *replace_by_zero(void *context, const Expression *node) {
  const Zeroing *zeroing = context;
  return node->kind == OPERATOR_VARIABLE && node->variable == zeroing->variable
             ? expression_constant(zeroing->arena, node->type, 0)
             : fold_node(zeroing->arena, node);
}

static bool solve_update(Summary *summary, const Update *update) {
  Arena *arena = summary->arena;
  const Expression *current = expression_variable(arena, update->variable);
  if (series_is_invariant(summary, update->value) && current->type.kind != TYPE_FLOAT) {
    // After one iteration of the loop itself, the variable has this value for good.
    VECTOR_PUSH(&summary->conditions, fold_binary(arena, OPERATOR_EQUAL, current, update->value));
    VECTOR_PUSH(&summary->settled, update->variable);
    return true;
  }
  if (!adds_to(update->value, update->variable)) {
    return false;
  }
  size_t limit_count = summary->limits.count;
  Series step;
  if (!series_of(summary,
                 expression_rewrite(arena, update->value, replace_by_zero,
                                    &(Zeroing){arena, update->variable}),
                 &step) ||
      series_degree(&step) + 1 == SERIES_SUMMANDS) {
    summary->limits.count = limit_count;
    return false;
  }
  VECTOR_PUSH(&summary->solved,
              (Solved){update->variable, {{current, step.summands[0], step.summands[1]}}});
  return true;
}

// A variable that the path writes before it reads it needs no closed form: the loop itself always
// runs the last of the iterations.
static bool solve_updates(Summary *summary) {
  VECTOR(const Update *) open = {0};
  VECTOR_EACH(update, &summary->path->updates) {
    if (update->is_read &&
        !series_is_invariant(summary, expression_variable(summary->arena, update->variable))) {
      VECTOR_PUSH(&open, update);
    }
  }
  for (size_t before = 0; before != open.count;) {
    before = open.count;
    open.count = 0;
    for (size_t i = 0; i < before; i++) {
      if (!solve_update(summary, open.items[i])) {
        open.items[open.count++] = open.items[i];
      }
    }
  }
  bool is_solved = open.count == 0;
  VECTOR_FREE(&open);
  return is_solved;
}

static const Expression *difference(Arena *arena, const Expression *left, const Expression *right) {
  Type bits = type_unsigned(left->type.width);
  return fold_binary(arena, OPERATOR_SUBTRACT, fold_cast(arena, bits, left),
                     fold_cast(arena, bits, right));
}

static Bits odd_inverse(Bits odd) {
  Bits inverse = odd;
  while (odd * inverse != 1) {
    inverse *= 2 - odd * inverse;
  }
  return inverse;
}

// The gap closes at the least t with speed * t == gap. If the gap is no multiple of the speed's
// power of two it never closes, and any limit will do.
static bool limit_inequality(Summary *summary, const Series *left, const Series *right) {
  Arena *arena = summary->arena;
  const Expression *gap = difference(arena, right->summands[0], left->summands[0]);
  const Expression *speed = difference(arena, left->summands[1], right->summands[1]);
  Type bits = gap->type;
  if (speed->kind != OPERATOR_CONSTANT || speed->value == 0) {
    return expression_is_constant(speed, 0);
  }
  if (bits_signed(speed->value, bits.width) < 0) {
    gap = difference(arena, left->summands[0], right->summands[0]);
    speed = fold_unary(arena, OPERATOR_NEGATE, speed);
  }
  unsigned zeros = bits_trailing_zeros(speed->value);
  const Expression *scaled =
      fold_binary(arena, OPERATOR_MULTIPLY, gap,
                  expression_constant(arena, bits, odd_inverse(speed->value >> zeros)));
  const Expression *before =
      fold_binary(arena, OPERATOR_SUBTRACT, scaled, expression_constant(arena, bits, 1));
  VECTOR_PUSH(&summary->limits, fold_binary(arena, OPERATOR_SHIFT_RIGHT, before,
                                            expression_constant(arena, type_unsigned(8), zeros)));
  return true;
}

static const Expression *signed_step(Arena *arena, const Series *series) {
  return fold_cast(arena, type_signed(series->summands[1]->type.width), series->summands[1]);
}

// While neither side wraps, the order holds until the left one has made up the gap.
static void limit_order(Summary *summary, const Series *left, const Series *right, bool is_strict) {
  Arena *arena = summary->arena;
  const Expression *gap = difference(arena, right->summands[0], left->summands[0]);
  gap =
      fold_binary(arena, OPERATOR_SUBTRACT, gap, expression_constant(arena, gap->type, is_strict));
  const Expression *closes =
      fold_binary(arena, OPERATOR_LESS, signed_step(arena, right), signed_step(arena, left));
  if (!expression_is_constant(closes, false)) {
    const Expression *speed = difference(arena, left->summands[1], right->summands[1]);
    VECTOR_PUSH(&summary->limits,
                fold_conditional(arena, closes, fold_binary(arena, OPERATOR_DIVIDE, gap, speed),
                                 expression_constant(arena, gap->type, ~(Bits)0)));
  }
  // A side that moves towards a standing one meets it before it wraps.
  bool one_stands = series_degree(left) == 0 || series_degree(right) == 0;
  if (!one_stands || !expression_is_constant(closes, true)) {
    series_limit_to_range(summary, left);
    series_limit_to_range(summary, right);
  }
}

static bool limit_by(Summary *summary, const Expression *condition) {
  const Expression *const *operands = condition->operands;
  if (series_is_invariant(summary, condition)) {
    return true;
  }
  if (condition->kind == OPERATOR_AND) {
    return limit_by(summary, operands[0]) && limit_by(summary, operands[1]);
  }
  Series left;
  Series right;
  if (condition->kind < OPERATOR_EQUAL || condition->kind > OPERATOR_LESS_EQUAL ||
      !series_of(summary, operands[0], &left) || !series_of(summary, operands[1], &right) ||
      series_degree(&left) > 1 || series_degree(&right) > 1) {
    return false;
  }
  if (condition->kind == OPERATOR_EQUAL) {
    return expression_equal(left.summands[1], right.summands[1]);
  }
  if (condition->kind == OPERATOR_NOT_EQUAL) {
    return limit_inequality(summary, &left, &right);
  }
  limit_order(summary, &left, &right, condition->kind == OPERATOR_LESS);
  return true;
}

static bool require(Summary *summary, const Expression *condition) {
  size_t limit_count = summary->limits.count;
  if (!limit_by(summary, condition)) {
    summary->limits.count = limit_count;
    return false;
  }
  VECTOR_PUSH(&summary->conditions, condition);
  return true;
}

bool summary_compute(Arena *arena, const LoopPath *path, Summary *summary) {
  *summary = (Summary){.arena = arena, .path = path, .needs_probe = path->has_inner_checks};
  if (!solve_updates(summary)) {
    return false;
  }
  VECTOR_EACH(condition, &path->conditions) {
    if (!require(summary, *condition)) {
      return false;
    }
  }
  VECTOR_EACH(check, &path->checks) {
    summary->needs_probe |= !require(summary, *check);
  }
  return true;
}

void summary_free(Summary *summary) {
  VECTOR_FREE(&summary->conditions);
  VECTOR_FREE(&summary->limits);
  VECTOR_FREE(&summary->solved);
  VECTOR_FREE(&summary->settled);
}
