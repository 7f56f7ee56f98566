// Claims and assumes the guesses of one place in a state.
#pragma once

#include "symex/invariants/obligations.h"

typedef struct GuessSite {
  const IndexList *guesses; // or NULL
  const Frame *frame;
  const SymbolicState *entry; // for OPERATOR_AT_ENTRY
} GuessSite;

uint64_t guesses_place(InvariantPlace place, const Function *function, uint32_t loop);
// Sorts the guesses by place.
void guesses_index(Obligations *obligations);
GuessSite guesses_at(const Obligations *obligations, InvariantPlace place, const Frame *frame,
                     uint32_t loop, const SymbolicState *entry);

void guesses_claim(Obligations *obligations, const GuessSite *site, SymbolicState *state);
void guesses_assume(Obligations *obligations, const GuessSite *site, SymbolicState *state);

// Builds bounds and equations into the arbitrary registers of `state`, where rewriting can use
// them. This loses no state that meets the guesses.
void guesses_shape(Obligations *obligations, const GuessSite *site, const HavocPlan *plan,
                   SymbolicState *state);
