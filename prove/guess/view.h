// One place that needs an invariant, a loop head or a recursive function, as the guessers see it.
#pragma once

#include "analysis/effects.h"
#include "ir/invariant.h"
#include "ir/liveness.h"
#include "ir/predecessors.h"
#include "support/map.h"

// An integer register, or a load from an address that the loop does not change.
typedef struct Quantity {
  const Expression *now;
  const Expression *on_entry;
  ExpressionList steps; // what the loop adds to it
  bool is_changed;
  bool is_irregular; // also changed in other ways than by steps
  unsigned uses;     // in conditions, which ranks it when there are too many
} Quantity;

typedef struct LoopView {
  const Program *program;
  const Function *function;
  const Liveness *liveness;
  const Predecessors *predecessors;
  const uint32_t *declared_in; // by slot: the last block that declares a local
  const WriteSet *writes;
  const Loop *loop;
  Invariant place; // all but the condition of a guess here
  Arena *arena;
  InvariantList *guesses;
  Map seen;      // hashes of the guesses
  size_t budget; // how many more may be added

  VECTOR(Quantity) quantities; // the changed ones first
  size_t changed_count;
  ExpressionList predicates; // comparisons from the program that can be evaluated at the head
  ExpressionList goals;      // the same, from assertions only
} LoopView;

void view_find_quantities(LoopView *view);
void view_free(LoopView *view);

// Whether the expression can be evaluated at the head, and whether the loop may change it.
bool view_can_evaluate(const LoopView *view, const Expression *expression);
bool view_is_changed(const LoopView *view, const Expression *expression);
// The blocks whose conditions bear on the loop: itself and its surroundings.
Loop view_neighbourhood(const LoopView *view);

// Adds a guess, unless it is trivial, known already, or over the budget.
void view_guess(LoopView *view, const Expression *condition);

// A signed type in which sums of both are exact, or the wider of the two if there is none.
Type view_wide_type(Type left, Type right);
// Compares the two as the numbers that they stand for.
const Expression *view_compare(Arena *arena, Operator kind, const Expression *left,
                               const Expression *right);

void conditions_collect(LoopView *view);
void conditions_guess(LoopView *view);
void conditions_guess_implications(LoopView *view);
void relations_guess(LoopView *view);
