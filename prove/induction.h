// Proofs by invariants that are guessed and checked, and by the inductive step.
#pragma once

#include "prove/technique.h"

typedef enum InductionEffort {
  INDUCTION_QUICK,    // linear and polynomial guesses, and a step of depth 1
  INDUCTION_THOROUGH, // also implications, and deeper steps with more patience, up to a point
} InductionEffort;

// Tries to prove `program`, which has all executions of the working one. `invariants` holds the
// caller's guesses, if any, and receives what was proved; new expressions go to `arena`. Returns
// true with the depth of the step in `depth`. Reports nothing.
bool induction_attempt(Search *search, const Program *program, InductionEffort effort, Arena *arena,
                       InvariantList *invariants, uint32_t *depth);
