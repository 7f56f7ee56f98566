// The value of an expression in a state.
#pragma once

#include "symex/execute/executor.h"

// `frame` may be NULL for an expression without locals.
Value evaluate(Executor *executor, const Frame *frame, const State *state,
               const Expression *expression);
// TERM_TRUE or TERM_FALSE if the state's facts decide it.
Term evaluate_condition(Executor *executor, const Frame *frame, const State *state,
                        const Expression *expression);
// For a part of a guessed invariant, in which OPERATOR_AT_ENTRY refers to `entry`.
Term evaluate_guessed(Executor *executor, const Frame *frame, const State *state,
                      const State *entry, const Expression *expression);
