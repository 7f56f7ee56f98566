// Recognises cells that are made from the one that the iteration before stored.
#include "techniques/cell/survey.h"

#include "ir/fold.h"
#include "techniques/cell/index_sum.h"

const Expression *survey_previous_cell(const CellSurvey *survey, int32_t loop,
                                       const Change *store) {
  const Expression *previous = survey_in_previous_iteration(survey, loop, store->place);
  const Expression *found = NULL;
  ExpressionList loads = {0};
  survey_collect_loads(store->value, &loads);
  VECTOR_EACH(load, &loads) {
    bool is_previous = survey_is_same_cell(survey, *load, previous) &&
                       !survey_is_same_cell(survey, *load, store->place);
    found = is_previous ? *load : found;
  }
  VECTOR_FREE(&loads);
  return found;
}

static const Expression *first_value(const CellSurvey *survey, const Expression *cell) {
  const Expression *value = cell;
  VECTOR_EACH(store, &survey->stores) {
    if (survey_is_same_cell(survey, store->place, cell) &&
        store->value->kind == OPERATOR_CONSTANT) {
      value = store->value;
    }
  }
  return value;
}

// `a[i] = a[i - 1] + k` stores the first cell plus a multiple of k.
static void solve_recurrence(CellSurvey *survey, int32_t loop, Change *store) {
  Arena *arena = survey->arena;
  const Expression *previous = survey_previous_cell(survey, loop, store);
  Type type = store->place->type;
  if (!previous || !type_is_integer(type) || !type_equal(previous->type, type)) {
    return;
  }
  IndexSum difference = index_sum_difference(store->value, previous);
  const Expression *step = index_sum_expression(arena, &difference, type);
  if (difference.is_lost || step->reads_memory || survey_varies(survey, loop, step)) {
    return;
  }
  const LoopCounter *counter = survey_counter(survey, loop);
  const Expression *now = expression_variable(arena, counter->variable);
  const Expression *first =
      first_value(survey, survey_replace(arena, previous, now, counter->start));
  const Expression *before =
      fold_binary(arena, OPERATOR_ADD, first,
                  fold_binary(arena, OPERATOR_MULTIPLY, survey_rounds(survey, loop, type), step));
  VECTOR_PUSH(&survey->loops[loop].recurrences,
              fold_binary(arena, OPERATOR_EQUAL, previous, before));
  store->value = fold_binary(arena, OPERATOR_ADD, before, step);
}

void survey_solve_recurrences(CellSurvey *survey, int32_t loop) {
  VECTOR_EACH(change, &survey->loops[loop].end.changes) {
    if (change->place->kind == OPERATOR_LOAD) {
      solve_recurrence(survey, loop, change);
    }
  }
}
