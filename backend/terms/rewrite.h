// What the simplifying constructors share. Every rule replaces a term by one that has the same
// value under all values of the variables, so no rule can change a verdict.
#pragma once

#include "backend/terms/store.h"

// A rule that descends into its operands asks first, and gives up if this says no. That bounds both
// the stack and the work of one constructor call. Each successful entry is paired with a leave.
bool rewrite_enter(TermStore *store);
// Returns `result`.
Term rewrite_leave(TermStore *store, Term result);

// Evaluates the shape if its operands are constants or small trees of them. Else TERM_NONE.
Term rewrite_fold(TermStore *store, const Shape *shape);
// Folds the shape or else interns it.
Term rewrite_finish(TermStore *store, const Shape *shape);
Term rewrite_binary(TermStore *store, TermKind kind, unsigned width, Term left, Term right);

// The order of commutative operands: a constant last, else the older term first.
static inline void rewrite_order(const TermStore *store, Term *left, Term *right) {
  if (node_is(store, *left, TERM_CONSTANT) ||
      (*left > *right && !node_is(store, *right, TERM_CONSTANT))) {
    Term first = *right;
    *right = *left;
    *left = first;
  }
}

static inline Term rewrite_truth(bool holds) {
  return holds ? TERM_TRUE : TERM_FALSE;
}

// The conjunction of two conditions.
Term conditions_and(TermStore *store, Term left, Term right);
// TERM_TRUE or TERM_FALSE if a short search shows that `premise` decides `question`; else
// TERM_NONE.
Term conditions_decide(const TermStore *store, Term premise, Term question);
// Whether the condition says that `*base` lies on `*arc`.
bool conditions_as_arc(const TermStore *store, Term condition, Term *base, Arc *arc);

// True only if the terms, which have one width, apply one bitwise operator to the same operands.
bool bitwise_sets_are_equal(const TermStore *store, Term left, Term right);

// Whether the operation of this sum, difference or product never wraps around.
bool arithmetic_is_exact(const TermStore *store, Term term, bool is_signed);

// An if-then-else of arrays.
Term arrays_merge(TermStore *store, Term condition, Term then, Term otherwise);
// An equal term in which the outermost write, splice or choice of the read's array is gone.
Term arrays_unfold_read(TermStore *store, Term read);
// The run that a write belongs to.
WriteRun arrays_run_of(const TermStore *store, Term write);
// The latest write at `offset` from the run's base, among `write` and its predecessors in the run.
Term arrays_find_in_run(const TermStore *store, Term write, Bits offset);
