// Transfer functions, on the variables first and then on the relations, if there are any.
#include "analysis/intervals/transfer.h"

#include "analysis/intervals/operators.h"
#include "analysis/intervals/relations.h"

static bool has_relations(const Evaluator *evaluator, const IntervalState *state, Type type) {
  return evaluator->relations && state->is_reachable && relations_cover(type);
}

static bool is_comparison(const Expression *node) {
  return node->kind == OPERATOR_EQUAL || node->kind == OPERATOR_NOT_EQUAL ||
         node->kind == OPERATOR_LESS || node->kind == OPERATOR_LESS_EQUAL;
}

// Sets `difference` to a form that is zero exactly if the operands are equal, and that, unless
// `only_equality`, also has the sign of their difference.
static bool form_of_difference(Evaluator *evaluator, const IntervalState *state,
                               const Expression *node, bool only_equality, Linear *difference) {
  if (only_equality) {
    *difference = relations_wrapped_form(evaluator, state, node->operands[0]);
    Linear right = relations_wrapped_form(evaluator, state, node->operands[1]);
    SignedBits limit = (SignedBits)bits_mask(node->operands[0]->type.width);
    if (linear_accumulate(difference, &right, -1) &&
        range_includes((Range){-limit, limit}, relations_bound(evaluator, state, difference))) {
      return true;
    }
  }
  *difference = relations_exact_form(evaluator, state, node->operands[0]);
  Linear right = relations_exact_form(evaluator, state, node->operands[1]);
  return linear_accumulate(difference, &right, -1);
}

static void relate_operands(Evaluator *evaluator, IntervalState *state, const Expression *node,
                            bool holds) {
  bool is_equality = node->kind == OPERATOR_EQUAL || node->kind == OPERATOR_NOT_EQUAL;
  Linear difference;
  if (!form_of_difference(evaluator, state, node, is_equality, &difference)) {
    return;
  }
  Range range = relations_bound(evaluator, state, &difference);
  if (!is_equality && holds) {
    range.high = key_minimum(range.high, node->kind == OPERATOR_LESS ? -1 : 0);
  } else if (!is_equality) {
    range.low = key_maximum(range.low, node->kind == OPERATOR_LESS ? 0 : 1);
  } else if (holds == (node->kind == OPERATOR_EQUAL)) {
    range = range_meet(range, (Range){0, 0});
  } else {
    range = (Range){range.low + (range.low == 0), range.high - (range.high == 0)};
  }
  if (range.low > range.high) {
    state_free(state);
  } else {
    relations_constrain(evaluator, state, &difference, range);
  }
}

static void contract_connective(Evaluator *evaluator, IntervalState *state, const Expression *node,
                                bool holds) {
  if (holds == (node->kind == OPERATOR_AND)) {
    transfer_assume(evaluator, state, node->operands[0], holds);
    transfer_assume(evaluator, state, node->operands[1], holds);
    return;
  }
  IntervalState other = state_copy(state);
  transfer_assume(evaluator, state, node->operands[0], holds);
  transfer_assume(evaluator, &other, node->operands[1], holds);
  state_join(state, &other);
  state_free(&other);
}

static void contract_conditional(Evaluator *evaluator, IntervalState *state, const Expression *node,
                                 Interval wanted) {
  IntervalState other = state_copy(state);
  transfer_assume(evaluator, state, node->operands[0], true);
  transfer_contract(evaluator, state, node->operands[1], wanted);
  transfer_assume(evaluator, &other, node->operands[0], false);
  transfer_contract(evaluator, &other, node->operands[2], wanted);
  state_join(state, &other);
  state_free(&other);
}

static void contract_operator(Evaluator *evaluator, IntervalState *state, const Expression *node,
                              Interval wanted) {
  Interval before[EXPRESSION_MAXIMUM_OPERANDS];
  Interval after[EXPRESSION_MAXIMUM_OPERANDS];
  evaluate_operands(evaluator, state, node, before);
  for (unsigned i = 0; i < node->operand_count; i++) {
    after[i] = before[i];
  }
  evaluator->work += operator_backward(node, wanted, after) * evaluate_cost(node);
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (!interval_equal(before[i], after[i])) {
      transfer_contract(evaluator, state, node->operands[i], after[i]);
    }
  }
  if (is_comparison(node) && has_relations(evaluator, state, node->operands[0]->type)) {
    relate_operands(evaluator, state, node, wanted.low != 0);
  }
}

void transfer_contract(Evaluator *evaluator, IntervalState *state, const Expression *expression,
                       Interval wanted) {
  if (interval_is_empty(wanted)) {
    state_free(state);
  }
  evaluator->work++;
  if (!state->is_reachable || interval_is_top(wanted) || evaluator_is_exhausted(evaluator)) {
    return;
  }
  switch (expression->kind) {
  case OPERATOR_CONSTANT:
    if (!interval_contains(wanted, expression->value)) {
      state_free(state);
    }
    break;
  case OPERATOR_VARIABLE:
    state_narrow(state, expression->variable, wanted);
    break;
  case OPERATOR_LOAD:
    break;
  case OPERATOR_NOT:
    transfer_assume(evaluator, state, expression->operands[0], wanted.low == 0);
    break;
  case OPERATOR_AND:
  case OPERATOR_OR:
    contract_connective(evaluator, state, expression, wanted.low != 0);
    break;
  case OPERATOR_CONDITIONAL:
    contract_conditional(evaluator, state, expression, wanted);
    break;
  default:
    contract_operator(evaluator, state, expression, wanted);
    break;
  }
}

void transfer_assume(Evaluator *evaluator, IntervalState *state, const Expression *condition,
                     bool holds) {
  transfer_contract(evaluator, state, condition, interval_bool(!holds, holds));
}

void transfer_set(Evaluator *evaluator, IntervalState *state, const Variable *target,
                  Interval interval) {
  evaluator->work++;
  if (has_relations(evaluator, state, target->type)) {
    relations_forget(evaluator, state, target);
  }
  state_put(state, dimension_of(target), interval);
}

void transfer_forget(Evaluator *evaluator, IntervalState *state, const Variable *target) {
  if (!target->in_memory) {
    transfer_set(evaluator, state, target, interval_top(target->type));
  }
}

static void assign_conditional(Evaluator *evaluator, IntervalState *state, Variable *target,
                               const Expression *value) {
  IntervalState other = state_copy(state);
  transfer_assume(evaluator, state, value->operands[0], true);
  transfer_assign(evaluator, state, target, value->operands[1]);
  transfer_assume(evaluator, &other, value->operands[0], false);
  transfer_assign(evaluator, &other, target, value->operands[2]);
  state_join(state, &other);
  state_free(&other);
}

void transfer_assign(Evaluator *evaluator, IntervalState *state, Variable *target,
                     const Expression *value) {
  if (!state->is_reachable || !interval_tracks(target->type)) {
    return;
  }
  if (value->kind == OPERATOR_CONDITIONAL) {
    assign_conditional(evaluator, state, target, value);
    return;
  }
  Interval interval = evaluate_expression(evaluator, state, value);
  if (has_relations(evaluator, state, target->type)) {
    Linear form = relations_exact_form(evaluator, state, value);
    Range range = relations_bound(evaluator, state, &form);
    interval = interval_slice(interval, range.low, range.high);
    relations_assign(evaluator, state, target, &form);
  }
  state_put(state, dimension_of(target), interval);
}

static void pull_relations_back(Evaluator *evaluator, IntervalState *state,
                                const IntervalState *after, Variable *target,
                                const Expression *value) {
  Linear form = relations_exact_form(evaluator, state, value);
  Interval wanted = state_value(after, target);
  relations_constrain(evaluator, state, &form, (Range){wanted.low, wanted.high});
  for (uint32_t i = 0; i < evaluator->relations->count && state->is_reachable; i++) {
    Linear relation = evaluator->relations->items[i];
    Range range = relations_form(after, i);
    if (linear_coefficient(&relation, target) != 0 && linear_substitute(&relation, target, &form) &&
        !range_includes(range, relations_bound(evaluator, state, &relation))) {
      relations_constrain(evaluator, state, &relation, range);
    }
  }
}

void transfer_assign_backward(Evaluator *evaluator, IntervalState *state,
                              const IntervalState *before, Variable *target,
                              const Expression *value) {
  IntervalState after = state_copy(state);
  transfer_forget(evaluator, state, target);
  state_meet(state, before);
  transfer_contract(evaluator, state, value, state_value(&after, target));
  if (has_relations(evaluator, state, target->type)) {
    pull_relations_back(evaluator, state, &after, target, value);
  }
  state_free(&after);
}
