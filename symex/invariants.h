// Proofs by loop-free queries: which guessed invariants are inductive, and whether they imply the
// properties. Nothing that is guessed is trusted.
#pragma once

#include "backend/solver.h"
#include "ir/invariant.h"
#include "support/attributes.h"

typedef struct ProofOptions {
  SolverKind solver;
  Deadline deadline;
  uint64_t conflicts; // for each query, or 0 for a default; a guess that needs more is dropped
  // The inductive step may assume the properties in this many earlier iterations of each loop.
  uint32_t depth;
  bool unrolls; // loops that end after a few iterations, whatever the inputs, run as they are
  bool
      gives_up_early; // proves no guess at all once those that are left cannot imply the properties
} ProofOptions;

// Sets `is_proved` on the guesses that hold together, taking as given those that have it already.
// Returns true if no property can be violated and no unsupported construct can be reached.
MUST_USE bool invariants_prove(const Program *program, InvariantList *invariants,
                               const ProofOptions *options);
