// Relations: linear forms that have an interval of their own, as if they were variables. The bounds
// of x - 999 * y say what no box over x and y can. Each function has a fixed list of relations.
//
// No verdict rests on this part alone: what is found with relations is a guess until it is proved.
// All states here are reachable, and the evaluator has relations unless stated.
#pragma once

#include "analysis/intervals/evaluate.h"

static inline bool relations_cover(Type type) {
  return type_is_integer(type) && interval_tracks(type);
}

// A form that equals the expression up to a multiple of 2^width. Needs no relations.
Linear relations_wrapped_form(Evaluator *evaluator, const IntervalState *state,
                              const Expression *expression);
// A form that equals the expression. What may wrap, or is not linear, goes into the offset.
Linear relations_exact_form(Evaluator *evaluator, const IntervalState *state,
                            const Expression *expression);

Range relations_form(const IntervalState *state, uint32_t relation);
// Needs no relations.
Range relations_bound(Evaluator *evaluator, const IntervalState *state, const Linear *form);
// Keeps the states in which the form can lie in `range`.
void relations_constrain(Evaluator *evaluator, IntervalState *state, const Linear *form,
                         Range range);
// Lets the relations and the variables tighten each other.
void relations_reduce(Evaluator *evaluator, IntervalState *state);

// Updates the relations for an assignment that is about to happen.
void relations_assign(Evaluator *evaluator, IntervalState *state, Variable *target,
                      const Linear *value);
void relations_forget(Evaluator *evaluator, IntervalState *state, const Variable *variable);
