// How the integer registers move in each iteration of a loop, and what follows for its length.
#pragma once

#include "analysis/intervals/intervals.h"

// A bound of a step that is not known.
#define STEP_UNBOUNDED ((SignedBits)1 << 80)

typedef struct VariableStep {
  Variable *variable;
  Range change;  // from the head back to the head, apart from wrapping
  bool may_wrap; // as far as the given intervals tell
} VariableStep;

typedef VECTOR(VariableStep) VariableStepList;

typedef enum Direction {
  DIRECTION_CONSTANT,
  DIRECTION_RISING,
  DIRECTION_FALLING,
  DIRECTION_UNKNOWN,
} Direction;

// One list for each loop of the function, of the first few dozen integer registers that it writes.
VariableStepList *monotonicity_steps(const Intervals *intervals, const Function *function);
void monotonicity_free(VariableStepList *steps, const Function *function);

// NULL if the variable is not listed.
const VariableStep *step_find(const VariableStepList *steps, const Variable *variable);
// Monotone means monotone without wrapping.
Direction step_direction(const VariableStep *step);
const char *direction_name(Direction direction);

// The most iterations of one visit to the loop, or STEP_UNBOUNDED. `head` is the state there.
SignedBits monotonicity_trip_count(const VariableStepList *steps, const IntervalState *head);
// Adds relations that weigh one variable's steps against another's: if y rises by 1 and x by at
// most 999, then x - 999 * y cannot rise, and so the bound of y gives one of x.
void monotonicity_add_relations(const VariableStepList *steps, LinearList *relations, size_t limit);
