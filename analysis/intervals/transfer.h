// What conditions and assignments do to an abstract state. Each keeps every concrete state that it
// should, and leaves an unreachable state alone.
#pragma once

#include "analysis/intervals/evaluate.h"

// The forward-backward contractor: keeps the states in which the expression lies in `wanted`.
void transfer_contract(Evaluator *evaluator, IntervalState *state, const Expression *expression,
                       Interval wanted);
void transfer_assume(Evaluator *evaluator, IntervalState *state, const Expression *condition,
                     bool holds);

void transfer_assign(Evaluator *evaluator, IntervalState *state, Variable *target,
                     const Expression *value);
// The register gets any value of `interval`, whatever the others hold.
void transfer_set(Evaluator *evaluator, IntervalState *state, const Variable *target,
                  Interval interval);
void transfer_forget(Evaluator *evaluator, IntervalState *state, const Variable *target);

// Turns `state` into the part of `before` from which the assignment leads into it.
void transfer_assign_backward(Evaluator *evaluator, IntervalState *state,
                              const IntervalState *before, Variable *target,
                              const Expression *value);
