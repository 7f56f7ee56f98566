// Cuts, and the check that they hide no violation. The check does not care how a cut was found.
#pragma once

#include "ir/invariant.h"

// An assumption to be put before the instruction at `position`, or at the end of the block.
typedef struct Cut {
  const Function *function;
  const Block *block;
  size_t position;
  const Expression *condition;
} Cut;

// Sorted by function, block and position.
typedef VECTOR(Cut) CutList;

// Guesses that help the proof. None is trusted.
typedef struct Lemmas {
  InvariantList always;
  InvariantList after_cut; // for the executions that a cut would have ended
} Lemmas;

// Sets `is_proved` on the guesses that hold together, and returns true if then no ASSERT of the
// program can be violated and no UNSUPPORTED can be reached.
typedef struct Prover {
  bool (*prove)(void *context, const Program *program, InvariantList *guesses);
  void *context;
} Prover;

// A clone with the cuts as assumptions.
Program *cuts_apply(const Program *program, const CutList *cuts);
// Whether every execution that fails in the program also exists with the cuts.
bool cuts_prove(const Program *program, const CutList *cuts, const Lemmas *lemmas, Prover prover);

// A clone in which no execution is cut, and the lemmas at loop heads and entries are assertions.
Program *cuts_assert_lemmas(const Program *program, const CutList *cuts, const Lemmas *lemmas);

// A copy that shares no node with the original.
const Expression *cuts_copy_condition(Arena *arena, const Expression *condition);
void lemmas_free(Lemmas *lemmas);
