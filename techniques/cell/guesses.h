// The guesses of the cell technique.
#pragma once

#include "ir/invariant.h"
#include "techniques/cell/survey.h"

// An assertion in the chosen iteration.
typedef struct Target {
  uint32_t block;
  const Expression *bounds; // on the chosen iteration, in terms that never change
  const Expression *claim;  // under all its premises
  const Expression *ghost;  // of the innermost loop, or NULL
} Target;

typedef VECTOR(Target) TargetList;

void cell_guess(const CellSurvey *survey, int32_t loop, const Expression *condition,
                InvariantList *guesses);
// The ranges of counters, and the sums that the loops build.
void cell_guess_scalars(const CellSurvey *survey, InvariantList *guesses);
// What each loop does to the cells that the targets depend on.
void cell_guess_cells(const CellSurvey *survey, const TargetList *targets, InvariantList *guesses);
