// The value of an expression in a state.
#pragma once

#include "symex/execute/executor.h"

// `frame` may be NULL for an expression without locals.
SymbolicValue evaluate(Executor *executor, const Frame *frame, const SymbolicState *state,
                       const Expression *expression);
// TERM_TRUE or TERM_FALSE if the state's facts decide it.
Term evaluate_condition(Executor *executor, const Frame *frame, const SymbolicState *state,
                        const Expression *expression);
// For a part of a guessed invariant, in which OPERATOR_AT_ENTRY refers to `entry`.
Term evaluate_guessed(Executor *executor, const Frame *frame, const SymbolicState *state,
                      const SymbolicState *entry, const Expression *expression);
