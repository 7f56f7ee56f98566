// Whether a proof is empty: true only because no execution gets to any property.
#pragma once

#include "ir/program.h"

typedef enum VacuityStatus {
  VACUITY_UNKNOWN,
  VACUITY_REFUTED, // a run gets to a property
  VACUITY_PROVED,
} VacuityStatus;

typedef struct Vacuity {
  VacuityStatus status;
  // If proved: what stops the executions, and its place if it has one.
  const char *cause;
  Location location;
} Vacuity;

// The cause that this gives is only a general one.
Vacuity vacuity_decide(const Program *checked);
// Of a program that is known to be vacuous. Text goes to `arena`.
Vacuity vacuity_explain(Arena *arena, const Program *checked);
