// The ways in which a program may fail, from which backward contraction starts.
#pragma once

#include "analysis/intervals/intervals.h"

// A position before an instruction, or at the end of a block.
typedef struct Point {
  const Function *function;
  const Block *block;
  size_t position;
} Point;

// An execution fails if it comes to the point while the condition holds.
typedef struct Violation {
  Point point;
  const Expression *condition;
} Violation;

typedef VECTOR(Violation) ViolationList;

// Covers each ASSERT and UNSUPPORTED that may fail. A check that can fail in several ways, as
// `a && b` or `x == y` can, gives several violations, since one box around all would be coarse.
ViolationList violations_find(Arena *arena, const Intervals *intervals);
// The part of `state` in which the violation may happen.
IntervalState violation_states(Evaluator *evaluator, const Violation *violation,
                               const IntervalState *state);
