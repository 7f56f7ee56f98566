// What a proof leans on, and whether it is empty.
#pragma once

#include "driver/run.h"

// The stage after a proof. Until it ends, the run holds answers that are vaguer but true.
void assumptions_examine(Run *run, const Program *working);

// Of a run with a proof, in the order of kinds and then of places. The caller frees the list.
PremiseList assumptions_list(const Run *run);
