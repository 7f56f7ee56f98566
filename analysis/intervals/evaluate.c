// Forward evaluation. Memory is not tracked, so whatever reads it may have any value.
#include "analysis/intervals/evaluate.h"

#include "analysis/intervals/operators.h"

enum {
  FLOAT_COST = 10, // floats are computed in software, at several corners
};

uint64_t evaluate_cost(const Expression *node) {
  return node->kind >= OPERATOR_FLOAT_CONVERT && node->kind <= OPERATOR_FLOAT_MULTIPLY_ADD
             ? FLOAT_COST
             : 1;
}

void evaluate_operands(Evaluator *evaluator, const IntervalState *state,
                       const Expression *expression, Interval *operands) {
  for (unsigned i = 0; i < expression->operand_count; i++) {
    operands[i] = evaluate_expression(evaluator, state, expression->operands[i]);
  }
}

Interval evaluate_expression(Evaluator *evaluator, const IntervalState *state,
                             const Expression *expression) {
  evaluator->work += evaluate_cost(expression);
  if (!interval_tracks(expression->type) || expression->kind == OPERATOR_LOAD) {
    return interval_top(expression->type);
  }
  if (expression->kind == OPERATOR_CONSTANT) {
    return interval_constant(expression->type, expression->value);
  }
  if (expression->kind == OPERATOR_VARIABLE) {
    return state_value(state, expression->variable);
  }
  Interval operands[EXPRESSION_MAXIMUM_OPERANDS];
  evaluate_operands(evaluator, state, expression, operands);
  return operator_forward(expression, operands);
}
