// What a proof leans on, and whether it is empty.
#pragma once

#include "driver/run.h"

// The stage after a proof. Until it ends, the run holds answers that are vaguer but true.
void assumptions_examine(Run *run);

// Of a run with a proof, in the order of kinds and then of places. The caller frees the list.
PremiseList assumptions_list(const Run *run);

// "'f' has no body and writes nothing".
const char *assumptions_message(Arena *arena, const Premise *premise);
// How to get a proof that does without it.
const char *assumptions_advice(Arena *arena, const Run *run, const Premise *premise);
// Why the proof is empty, or NULL if it is not known to be.
const char *assumptions_vacuity_warning(Arena *arena, const Run *run);
