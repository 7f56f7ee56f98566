// Solves "address of the access = address of the cell" for the counters, largest stride first.
// The access a[10 * i + j] meets the cell a[10 * p + q + 1] where i is p and j is q + 1.
#include "techniques/cell/match.h"

#include "ir/fold.h"
#include "techniques/cell/index_sum.h"

static int64_t common_divisor(int64_t left, int64_t right) {
  while (right != 0) {
    int64_t rest = left % right;
    left = right;
    right = rest;
  }
  return llabs(left);
}

// The last counter has to make up all of the gap. Accesses that differ by a constant share the
// quotient and the remainder, which spares the solver from relating several divisions.
static const Expression *solve_last(Arena *arena, IndexSum gap, int64_t stride, Type type,
                                    Match *match) {
  IndexSum whole = index_sum_take_multiples(&gap, stride);
  const Expression *iteration = index_sum_expression(arena, &whole, type);
  int64_t unit = stride;
  for (unsigned i = 0; i < gap.count; i++) {
    unit = common_divisor(unit, gap.summands[i].factor);
  }
  if (gap.count == 0 || gap.constant % unit != 0) {
    return gap.constant == 0 ? iteration : NULL;
  }
  IndexSum units = index_sum_take_multiples(&gap, unit);
  int64_t period = llabs(stride) / unit;
  int64_t remainder = (period - units.constant) % period;
  int64_t carry = (units.constant + remainder) / period;
  units.constant = 0;
  const Expression *index = index_sum_expression(arena, &units, type_unsigned(type.width));
  const Expression *divisor = expression_constant(arena, index->type, (Bits)period);
  match->condition =
      fold_binary(arena, OPERATOR_EQUAL, fold_binary(arena, OPERATOR_REMAINDER, index, divisor),
                  expression_constant(arena, index->type, (Bits)remainder));
  const Expression *quotient =
      fold_binary(arena, OPERATOR_ADD,
                  fold_cast(arena, type, fold_binary(arena, OPERATOR_DIVIDE, index, divisor)),
                  expression_constant(arena, type, (Bits)carry));
  return fold_binary(arena, stride > 0 ? OPERATOR_ADD : OPERATOR_SUBTRACT, iteration, quotient);
}

// Two loops walk in tiles what the cell's index counts in one: the outer one gets to the tile that
// starts at or before the cell, and `gap` becomes what is left for the inner one.
static const Expression *solve_tile(Arena *arena, IndexSum *gap, int64_t stride,
                                    int64_t inner_start, Type type) {
  int64_t unit = llabs(gap->summands[0].factor);
  gap->constant -= inner_start;
  IndexSum tiles = index_sum_take_multiples(gap, stride);
  IndexSum units = index_sum_take_multiples(gap, unit);
  const Expression *index = index_sum_expression(arena, &units, type_unsigned(type.width));
  const Expression *period = expression_constant(arena, index->type, (Bits)(stride / unit));
  gap->constant += inner_start;
  index_sum_add_summand(gap, fold_binary(arena, OPERATOR_REMAINDER, index, period), unit);
  index_sum_add_summand(&tiles, fold_binary(arena, OPERATOR_DIVIDE, index, period), 1);
  return index_sum_expression(arena, &tiles, type);
}

static bool solve(const CellSurvey *survey, IndexSum gap, int64_t *strides, unsigned unsolved,
                  Match *match) {
  Arena *arena = survey->arena;
  if (unsolved == 0) {
    Type size = program_size_type(survey->program);
    match->condition = fold_binary(arena, OPERATOR_EQUAL, index_sum_expression(arena, &gap, size),
                                   expression_constant(arena, size, 0));
    return !expression_is_constant(match->condition, false);
  }
  while (unsolved-- > 0) {
    unsigned level = 0;
    for (unsigned i = 1; i < match->count; i++) {
      level = llabs(strides[i]) > llabs(strides[level]) ? i : level;
    }
    Type type = survey_counter(survey, match->loops[level])->variable->type;
    IndexSum inner_start =
        strides[0] != 0 ? index_sum_of(survey_counter(survey, match->loops[0])->start) : gap;
    if (unsolved == 1 && level > 0 && strides[level] > 0 && gap.count == 1 &&
        index_sum_is_constant(&inner_start) && llabs(inner_start.constant) <= INT16_MAX &&
        llabs(gap.summands[0].factor) < strides[level]) {
      match->iterations[level] =
          solve_tile(arena, &gap, strides[level], strides[0] * inner_start.constant, type);
    } else if (unsolved > 0) {
      IndexSum taken = index_sum_take_multiples(&gap, strides[level]);
      match->iterations[level] = index_sum_expression(arena, &taken, type);
    } else if (!(match->iterations[level] = solve_last(arena, gap, strides[level], type, match))) {
      return false;
    }
    strides[level] = 0;
  }
  return true;
}

bool match_find(const CellSurvey *survey, int32_t loop, const Expression *access,
                const Expression *cell, Match *match) {
  Arena *arena = survey->arena;
  const Expression *base = fold_pointer_base(access->operands[0]);
  if (!expression_equal(base, fold_pointer_base(cell->operands[0])) ||
      !type_equal(access->type, cell->type)) {
    return false;
  }
  *match = (Match){.condition = expression_bool(arena, true)};
  IndexSum offset = index_sum_of(
      survey_by_iteration(survey, loop, fold_pointer_offset(arena, access->operands[0])));
  int64_t strides[MATCH_MOST_LEVELS] = {0};
  unsigned unsolved = 0;
  for (; loop != LOOP_NONE && match->count < MATCH_MOST_LEVELS;
       loop = survey->function->loops.items[loop].parent) {
    const LoopCounter *counter = survey_counter(survey, loop);
    strides[match->count] = counter ? index_sum_take(&offset, counter->variable) : 0;
    unsolved += strides[match->count] != 0;
    match->loops[match->count++] = loop;
  }
  for (unsigned i = 0; i < offset.count; i++) {
    if (survey_varies(survey, match->loops[0], offset.summands[i].atom)) {
      return false;
    }
  }
  IndexSum gap = index_sum_of(fold_pointer_offset(arena, cell->operands[0]));
  index_sum_add(&gap, &offset, -1);
  return !gap.is_lost && solve(survey, gap, strides, unsolved, match);
}

const Expression *match_apply(const CellSurvey *survey, const Match *match,
                              const Expression *expression) {
  expression = survey_by_iteration(survey, match->loops[0], expression);
  for (unsigned i = 0; i < match->count; i++) {
    if (match->iterations[i]) {
      const Expression *counter =
          expression_variable(survey->arena, survey_counter(survey, match->loops[i])->variable);
      expression = survey_replace(survey->arena, expression, counter, match->iterations[i]);
    }
  }
  return expression;
}

static const Expression *comes_before(Arena *arena, const LoopCounter *counter, Operator order,
                                      const Expression *left, const Expression *right) {
  return counter->step > 0 ? fold_binary(arena, order, left, right)
                           : fold_binary(arena, order, right, left);
}

// The counter takes the value at some time, unless the loop ends first.
static const Expression *is_on_course(const CellSurvey *survey, const Match *match,
                                      unsigned level) {
  Arena *arena = survey->arena;
  const LoopCounter *counter = survey_counter(survey, match->loops[level]);
  const Expression *iteration = match->iterations[level];
  const Expression *start = match_apply(survey, match, counter->start);
  const Expression *rest = fold_binary(
      arena, OPERATOR_REMAINDER, fold_binary(arena, OPERATOR_SUBTRACT, iteration, start),
      expression_constant(arena, start->type, (Bits)llabs(counter->step)));
  return fold_and(
      arena, comes_before(arena, counter, OPERATOR_LESS_EQUAL, start, iteration),
      fold_binary(arena, OPERATOR_EQUAL, rest, expression_constant(arena, start->type, 0)));
}

// An inner loop gets to the matching iteration, as far as can be said at the head of `outer`.
static const Expression *is_reached(const CellSurvey *survey, const Match *match, unsigned level,
                                    int32_t outer) {
  const Expression *result = is_on_course(survey, match, level);
  VECTOR_EACH(guard, &survey->loops[match->loops[level]].end.guard) {
    const Expression *holds = match_apply(survey, match, *guard);
    if (!survey_varies(survey, outer, holds)) {
      result = fold_and(survey->arena, result, holds);
    }
  }
  return result;
}

const Expression *match_is_past(const CellSurvey *survey, const Match *match, unsigned level) {
  Arena *arena = survey->arena;
  const Expression *result = match->condition;
  for (unsigned i = 0; i < match->count; i++) {
    const LoopCounter *counter = survey_counter(survey, match->loops[i]);
    const Expression *iteration = match->iterations[i];
    const Expression *now = counter ? expression_variable(arena, counter->variable) : NULL;
    if (!iteration) {
      result =
          i == level && counter
              ? fold_and(arena, result, fold_binary(arena, OPERATOR_NOT_EQUAL, now, counter->start))
              : result;
    } else if (i < level) {
      result = fold_and(arena, result, is_reached(survey, match, i, match->loops[level]));
    } else if (i == level) {
      result = fold_and(arena, fold_and(arena, result, is_on_course(survey, match, i)),
                        comes_before(arena, counter, OPERATOR_LESS, iteration, now));
    } else {
      result = fold_and(arena, result, fold_binary(arena, OPERATOR_EQUAL, now, iteration));
    }
  }
  return result;
}
