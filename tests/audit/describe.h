// Puts some of the values that a run has at one moment into a condition.
#pragma once

#include "spot.h"

#include "interpreter/replay.h"
#include "support/random.h"

typedef struct Describer {
  Program *program; // whose arena gets the conditions
  Random *random;
  ExpressionList accesses; // a load for each load and store of the program
} Describer;

Describer describer_create(Program *program, Random *random);

// For an observer of `replay`, which stands at the spot: a conjunction about variables and memory
// that holds now, and reads only valid memory in any state. NULL if nothing was found to say.
const Expression *describe_state(const Describer *describer, Replay *replay, AuditSpot spot);
