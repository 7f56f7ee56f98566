// The values of expressions in an abstract state.
#pragma once

#include "analysis/intervals/linear.h"

// What all operations on the states of one function share.
typedef struct Evaluator {
  const LinearList *relations; // the function's; NULL for plain intervals
  uint64_t work;               // steps so far
  uint64_t limit;              // beyond which the result may be less precise
} Evaluator;

static inline bool evaluator_is_exhausted(const Evaluator *evaluator) {
  return evaluator->work > evaluator->limit;
}

// The steps that one run of the node's forward operator counts as.
uint64_t evaluate_cost(const Expression *node);
Interval evaluate_expression(Evaluator *evaluator, const IntervalState *state,
                             const Expression *expression);
// Fills in one interval for each operand.
void evaluate_operands(Evaluator *evaluator, const IntervalState *state,
                       const Expression *expression, Interval *operands);
