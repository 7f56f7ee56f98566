// Guesses at invariants, from the shape of the program. Most are false, and nothing here needs to
// be right: only what the solver proves inductive is ever used.
#pragma once

#include "analysis/effects.h"
#include "ir/invariant.h"

typedef enum GuessFamily {
  // The conditions and assertions of the program, also as seen from the loop's head.
  GUESS_CONDITIONS = 1 << 0,
  // Bounds, congruences, and sums and differences of what the loop changes.
  GUESS_RELATIONS = 1 << 1,
  // One condition of the program implying another, or a relation.
  GUESS_IMPLICATIONS = 1 << 2,
} GuessFamily;

// Appends guesses that the list does not hold yet, with their expressions in `arena`.
void guess_from_families(const Program *program, const Effects *effects, unsigned families,
                         Arena *arena, InvariantList *guesses);

// Removes guesses whose negation is proved, and disjunctions of which one side is.
void guess_remove_implied(Arena *arena, InvariantList *guesses);
// Removes later copies of a guess.
void guess_remove_duplicates(InvariantList *guesses);
