// Questions about expressions that a survey can answer.
#include "techniques/cell/survey.h"

#include "ir/fold.h"
#include "techniques/cell/index_sum.h"

typedef struct Replacement {
  Arena *arena;
  const Expression *part;
  const Expression *by;
} Replacement;

static const Expression *replace_in(const Replacement *replacement, const Expression *node) {
  if (expression_equal(node, replacement->part)) {
    return replacement->by;
  }
  if (node->kind == OPERATOR_AT_ENTRY) {
    return node;
  }
  const Expression *operands[EXPRESSION_MAXIMUM_OPERANDS];
  for (unsigned i = 0; i < node->operand_count; i++) {
    operands[i] = replace_in(replacement, node->operands[i]);
  }
  const Expression *result = expression_with_operands(replacement->arena, node, operands);
  return result == node ? node : fold_node(replacement->arena, result);
}

const Expression *survey_replace(Arena *arena, const Expression *expression, const Expression *part,
                                 const Expression *replacement) {
  return replace_in(&(Replacement){arena, part, replacement}, expression);
}

static void collect_load(void *context, const Expression *node) {
  ExpressionList *loads = context;
  if (node->kind != OPERATOR_LOAD) {
    return;
  }
  VECTOR_EACH(known, loads) {
    if (expression_equal(*known, node)) {
      return;
    }
  }
  VECTOR_PUSH(loads, node);
}

void survey_collect_loads(const Expression *expression, ExpressionList *loads) {
  expression_visit(expression, collect_load, loads);
}

const LoopCounter *survey_counter(const CellSurvey *survey, int32_t loop) {
  return survey->loops[loop].counters.count > 0 ? survey->loops[loop].counters.items : NULL;
}

const Expression *survey_counter_at(const CellSurvey *survey, int32_t loop,
                                    const LoopCounter *counter, const Expression *iteration) {
  Arena *arena = survey->arena;
  const LoopCounter *first = survey_counter(survey, loop);
  Type type = counter->variable->type;
  const Expression *moved = first->step > 0
                                ? fold_binary(arena, OPERATOR_SUBTRACT, iteration, first->start)
                                : fold_binary(arena, OPERATOR_SUBTRACT, first->start, iteration);
  const Expression *count =
      fold_binary(arena, OPERATOR_DIVIDE, moved,
                  expression_constant(arena, moved->type, (Bits)llabs(first->step)));
  const Expression *total =
      fold_binary(arena, OPERATOR_MULTIPLY, fold_cast(arena, type, count),
                  expression_constant(arena, type, (Bits)llabs(counter->step)));
  return fold_binary(arena, counter->step > 0 ? OPERATOR_ADD : OPERATOR_SUBTRACT, counter->start,
                     total);
}

const Expression *survey_by_iteration(const CellSurvey *survey, int32_t loop,
                                      const Expression *expression) {
  Arena *arena = survey->arena;
  for (; loop != LOOP_NONE; loop = survey->function->loops.items[loop].parent) {
    const LoopCounter *counters = survey->loops[loop].counters.items;
    for (size_t i = 1; i < survey->loops[loop].counters.count; i++) {
      expression =
          survey_replace(arena, expression, expression_variable(arena, counters[i].variable),
                         survey_counter_at(survey, loop, &counters[i],
                                           expression_variable(arena, counters[0].variable)));
    }
  }
  return expression;
}

// Whether the map has more than `limit` for some register in the expression.
static bool reads_register(const Expression *expression, const Map *counts, uint64_t limit) {
  if (expression->kind == OPERATOR_VARIABLE) {
    return map_get(counts, expression->variable->id) > limit;
  }
  for (unsigned i = 0; i < expression->operand_count && expression->kind != OPERATOR_AT_ENTRY;
       i++) {
    if (reads_register(expression->operands[i], counts, limit)) {
      return true;
    }
  }
  return false;
}

bool survey_varies(const CellSurvey *survey, int32_t loop, const Expression *expression) {
  return reads_register(expression, &survey->loops[loop].is_written, 0);
}

static void note_entry_value(void *found, const Expression *node) {
  *(bool *)found |= node->kind == OPERATOR_AT_ENTRY;
}

bool survey_is_stable(const CellSurvey *survey, const Expression *expression) {
  bool has_entry_value = false;
  expression_visit(expression, note_entry_value, &has_entry_value);
  return !has_entry_value && !reads_register(expression, &survey->assignment_counts, 1);
}

bool survey_stores_to(const CellSurvey *survey, int32_t loop, const Expression *load) {
  VECTOR_EACH(base, &survey->loops[loop].stored_bases) {
    if (expression_equal(*base, fold_pointer_base(load->operands[0]))) {
      return true;
    }
  }
  return false;
}

const Expression *survey_in_previous_iteration(const CellSurvey *survey, int32_t loop,
                                               const Expression *expression) {
  Arena *arena = survey->arena;
  VECTOR_EACH(counter, &survey->loops[loop].counters) {
    const Expression *now = expression_variable(arena, counter->variable);
    const Expression *step = expression_constant(arena, now->type, (Bits)counter->step);
    expression =
        survey_replace(arena, expression, now, fold_binary(arena, OPERATOR_SUBTRACT, now, step));
  }
  return expression;
}

const Expression *survey_rounds(const CellSurvey *survey, int32_t loop, Type type) {
  Variable like = {.type = type};
  LoopCounter rounds = {&like, 1, expression_constant(survey->arena, type, 0)};
  return survey_counter_at(
      survey, loop, &rounds,
      expression_variable(survey->arena, survey_counter(survey, loop)->variable));
}

bool survey_is_same_array(const Expression *left, const Expression *right) {
  return expression_equal(fold_pointer_base(left->operands[0]),
                          fold_pointer_base(right->operands[0]));
}

bool survey_is_same_cell(const CellSurvey *survey, const Expression *left,
                         const Expression *right) {
  IndexSum gap = index_sum_difference(fold_pointer_offset(survey->arena, left->operands[0]),
                                      fold_pointer_offset(survey->arena, right->operands[0]));
  return survey_is_same_array(left, right) && index_sum_is_constant(&gap) && gap.constant == 0;
}
