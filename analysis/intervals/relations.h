// Terms: linear forms that have an interval of their own, as if they were variables. The bounds of
// x - 999 * y say what no box over x and y can. Each function has a fixed list of terms.
//
// No verdict rests on this part alone: what is found with terms is a guess until it is proved.
// All states here are reachable, and the evaluator has terms unless stated.
#pragma once

#include "analysis/intervals/evaluate.h"

static inline bool relations_cover(Type type) {
  return type_is_integer(type) && interval_tracks(type);
}

// A form that equals the expression up to a multiple of 2^width. Needs no terms.
Linear relations_wrapped_form(Evaluator *evaluator, const State *state,
                              const Expression *expression);
// A form that equals the expression. What may wrap, or is not linear, goes into the offset.
Linear relations_exact_form(Evaluator *evaluator, const State *state, const Expression *expression);

Range relations_term(const State *state, uint32_t term);
// Needs no terms.
Range relations_bound(Evaluator *evaluator, const State *state, const Linear *form);
// Keeps the states in which the form can lie in `range`.
void relations_constrain(Evaluator *evaluator, State *state, const Linear *form, Range range);
// Lets the terms and the variables tighten each other.
void relations_reduce(Evaluator *evaluator, State *state);

// Updates the terms for an assignment that is about to happen.
void relations_assign(Evaluator *evaluator, State *state, Variable *target, const Linear *value);
void relations_forget(Evaluator *evaluator, State *state, const Variable *variable);
