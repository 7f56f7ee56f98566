// What contraction makes of a program, in a form that is ready to be printed.
#pragma once

#include "analysis/monotonicity.h"
#include "contract/csp/csp.h"
#include "contract/plan.h"

#include <stdio.h>

// One ASSERT that some execution may reach.
typedef struct ExplainedCheck {
  const Property *property;
  Point point;
  const char *constraint;
  Csp csp;
  Partition partition;
  bool may_fail; // by plain intervals
} ExplainedCheck;

typedef struct ExplainedVariable {
  const Variable *variable;
  Interval domain;
  Interval dangerous; // the values from which a violation may follow
  Direction direction;
  const char *step;
} ExplainedVariable;

typedef struct ExplainedCut {
  const char *condition; // NULL if there is none
  bool is_proved;
  const char *reason; // why there is none
} ExplainedCut;

typedef struct ExplainedLoop {
  const LoopMark *mark;
  IndexList checks; // that may fail in or after it
  VECTOR(ExplainedVariable) variables;
  VECTOR(const char *) relations; // bounds of relations at the head
  const char *trip_count;         // NULL if none is known
  ExplainedCut cut;
} ExplainedLoop;

typedef struct ExplainedInput {
  const Instruction *instruction;
  ExplainedCut cut;
} ExplainedInput;

typedef struct Explanation {
  Arena arena;
  VECTOR(ExplainedCheck) checks;
  VECTOR(ExplainedLoop) loops;
  VECTOR(ExplainedInput) inputs; // those that are narrowed
  bool is_proved;                // the backward result is empty, and the prover agrees
} Explanation;

// `plain` is NULL if the intervals gave up. `refusal` says why the plan has no search, if it has
// none. The program must outlive the result.
Explanation explanation_make(const Program *program, const Intervals *plain, const Plan *plan,
                             const char *refusal);
void explanation_free(Explanation *explanation);

// The constraint problems alone, and everything.
void explanation_write_problems(FILE *stream, const Explanation *explanation);
void explanation_write_text(FILE *stream, const Explanation *explanation);
// Draws the three sets of the first check over two variables as SVG, or says that there is none.
void explanation_write_plot(FILE *stream, const Explanation *explanation);
