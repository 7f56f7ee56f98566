// Guesses how far the counters of a loop have come, and what its sums are by then.
#include "techniques/cell/guesses.h"

#include "ir/fold.h"
#include "techniques/cell/index_sum.h"

enum {
  MOST_ALTERNATIVES = 8,
  DEEPEST_GUESS = 64,
};

void cell_guess(const CellSurvey *survey, int32_t loop, const Expression *condition,
                InvariantList *guesses) {
  if (condition->kind != OPERATOR_CONSTANT && condition->depth <= DEEPEST_GUESS) {
    VECTOR_PUSH(guesses, (Invariant){.place = INVARIANT_AT_LOOP,
                                     .function = survey->function,
                                     .loop = (uint32_t)loop,
                                     .condition = condition});
  }
}

static const Expression *current(const CellSurvey *survey, const LoopCounter *counter) {
  return expression_variable(survey->arena, counter->variable);
}

static const Expression *in_first_iteration(const CellSurvey *survey, int32_t loop) {
  const LoopCounter *first = survey_counter(survey, loop);
  return fold_binary(survey->arena, OPERATOR_EQUAL, current(survey, first), first->start);
}

static void guess_counters(const CellSurvey *survey, int32_t loop, InvariantList *guesses) {
  Arena *arena = survey->arena;
  const LoopCounter *first = survey_counter(survey, loop);
  const Expression *now = current(survey, first);
  cell_guess(survey, loop,
             fold_binary(arena, OPERATOR_LESS_EQUAL, first->step > 0 ? first->start : now,
                         first->step > 0 ? now : first->start),
             guesses);
  VECTOR_EACH(counter, &survey->loops[loop].counters) {
    if (counter != first || llabs(first->step) > 1) {
      cell_guess(survey, loop,
                 fold_binary(arena, OPERATOR_EQUAL, current(survey, counter),
                             survey_counter_at(survey, loop, counter, now)),
                 guesses);
    }
  }
  VECTOR_EACH(guard, &survey->loops[loop].end.guard) {
    const Expression *const *sides = (*guard)->operands;
    cell_guess(survey, loop,
               fold_or(arena, in_first_iteration(survey, loop),
                       survey_in_previous_iteration(survey, loop, *guard)),
               guesses);
    bool is_bound = (*guard)->kind == OPERATOR_LESS || (*guard)->kind == OPERATOR_NOT_EQUAL;
    if (is_bound && !(*guard)->reads_memory) {
      cell_guess(survey, loop, fold_binary(arena, OPERATOR_LESS_EQUAL, sides[0], sides[1]),
                 guesses);
    }
    if ((*guard)->kind == OPERATOR_NOT_EQUAL && !(*guard)->reads_memory) {
      cell_guess(survey, loop, fold_binary(arena, OPERATOR_LESS_EQUAL, sides[1], sides[0]),
                 guesses);
    }
  }
}

static const Expression *find_choice(const Expression *value) {
  const Expression *found = value->kind == OPERATOR_CONDITIONAL ? value : NULL;
  for (unsigned i = 0; !found && i < value->operand_count; i++) {
    found = find_choice(value->operands[i]);
  }
  return found;
}

static void list_alternatives(Arena *arena, const Expression *value, ExpressionList *alternatives) {
  const Expression *choice = find_choice(value);
  for (unsigned side = 1; choice && side <= 2 && alternatives->count < MOST_ALTERNATIVES; side++) {
    list_alternatives(arena, survey_replace(arena, value, choice, choice->operands[side]),
                      alternatives);
  }
  if (!choice) {
    VECTOR_PUSH(alternatives, value);
  }
}

// The sum is, or is bounded by, what it would be if every iteration added the same.
// Returns whether that gives its exact value.
static bool guess_sum(const CellSurvey *survey, int32_t loop, const Change *change,
                      InvariantList *guesses) {
  Arena *arena = survey->arena;
  const Expression *sum = change->place;
  ExpressionList values = {0};
  list_alternatives(arena, change->value, &values);
  const Expression *count = survey_rounds(survey, loop, sum->type);
  bool is_exact = false;
  VECTOR_EACH(value, &values) {
    IndexSum difference = index_sum_difference(*value, sum);
    const Expression *step = index_sum_expression(arena, &difference, sum->type);
    if (difference.is_lost || step->reads_memory || survey_varies(survey, loop, step)) {
      continue;
    }
    const Expression *total =
        fold_binary(arena, OPERATOR_ADD, expression_unary(arena, OPERATOR_AT_ENTRY, sum),
                    fold_binary(arena, OPERATOR_MULTIPLY, count, step));
    is_exact = values.count == 1;
    if (is_exact) {
      cell_guess(survey, loop, fold_binary(arena, OPERATOR_EQUAL, sum, total), guesses);
    } else {
      cell_guess(survey, loop, fold_binary(arena, OPERATOR_LESS_EQUAL, sum, total), guesses);
      cell_guess(survey, loop, fold_binary(arena, OPERATOR_LESS_EQUAL, total, sum), guesses);
    }
  }
  VECTOR_FREE(&values);
  return is_exact;
}

// What is asserted of the whole array afterwards may hold of the part that is done.
static void guess_partial_goals(const CellSurvey *survey, int32_t loop, InvariantList *guesses) {
  Arena *arena = survey->arena;
  const ExpressionList *guard = &survey->loops[loop].end.guard;
  if (guard->count == 0 || guard->items[0]->kind != OPERATOR_LESS) {
    return;
  }
  const Expression *const *sides = guard->items[0]->operands;
  VECTOR_EACH(goal, &survey->goals) {
    if (goal->block->index >= survey->function->loops.items[loop].end &&
        goal->block->loop == LOOP_NONE && survey_varies(survey, loop, goal->condition)) {
      const Expression *partial = survey_replace(arena, goal->condition, sides[1], sides[0]);
      cell_guess(survey, loop, fold_or(arena, in_first_iteration(survey, loop), partial), guesses);
    }
  }
}

static bool is_counter(const LoopSurvey *loop, const Variable *variable) {
  VECTOR_EACH(counter, &loop->counters) {
    if (counter->variable == variable) {
      return true;
    }
  }
  return false;
}

void cell_guess_scalars(const CellSurvey *survey, InvariantList *guesses) {
  for (int32_t loop = 0; loop < (int32_t)survey->function->loops.count; loop++) {
    if (!survey_counter(survey, loop)) {
      continue;
    }
    guess_counters(survey, loop, guesses);
    bool has_open_sum = false;
    VECTOR_EACH(recurrence, &survey->loops[loop].recurrences) {
      cell_guess(survey, loop, *recurrence, guesses);
    }
    VECTOR_EACH(change, &survey->loops[loop].end.changes) {
      const Expression *place = change->place;
      if (place->kind == OPERATOR_VARIABLE && type_is_integer(place->type) &&
          !is_counter(&survey->loops[loop], place->variable) &&
          expression_mentions(change->value, place->variable)) {
        has_open_sum |= !guess_sum(survey, loop, change, guesses);
      }
    }
    if (has_open_sum) {
      guess_partial_goals(survey, loop, guesses);
    }
  }
}
