// One loop-free run over the whole program, and what it leaves to prove.
//
// Each loop runs once from an arbitrary state that meets its guesses, and each recursive call is
// replaced by the guesses on its function. If all the claims that the run collects hold, then by
// induction on the length of an execution every guess holds whenever its place is reached.
#pragma once

#include "ir/invariant.h"
#include "symex/invariants/havoc.h"

// Guess number `guess` must hold here.
typedef struct Claim {
  uint32_t guess;
  Term condition;
} Claim;

// The claims from `first` up to `end`, on the executions that arrive.
typedef struct Obligation {
  Arrival arrival;
  uint32_t first;
  uint32_t end;
} Obligation;

typedef struct Obligations {
  Executor executor;
  Effects *effects;
  const InvariantList *guesses;
  bool *is_dropped; // by guess
  uint32_t depth;
  bool unrolls;
  Map places; // to the positions in `guess_lists`
  VECTOR(IndexList) guess_lists;
  Map plan_positions; // by loop and visit
  VECTOR(HavocPlan *) plans;

  // Of the last run.
  VECTOR(Obligation) list;
  VECTOR(Claim) claims;
  ArrivalList violations; // of properties, and at unsupported constructs
  Map visits;             // by loop
  VECTOR(const Function *) recursive_functions;
  bool is_assuming; // in an iteration that the inductive step takes as given
  HavocFaults faults;
} Obligations;

void obligations_initialise(Obligations *obligations, const Program *program,
                            const InvariantList *guesses, uint32_t depth, Deadline deadline);
void obligations_destroy(Obligations *obligations);

// Runs with the guesses that are not dropped. Returns false if the deadline passed, or if leaks are
// checked and the run cannot follow the heap.
MUST_USE bool obligations_collect(Obligations *obligations);
