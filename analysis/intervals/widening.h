// Widening with thresholds: a bound that keeps moving jumps to the next constant that its variable
// is compared with, and in the end to the limit of its type.
#pragma once

#include "analysis/intervals/state.h"

typedef struct Threshold {
  Dimension dimension;
  SignedBits key;
} Threshold;

typedef VECTOR(Threshold) Thresholds;

enum {
  WIDENING_FIRST_JUMP = 1, // earlier rounds only join
  WIDENING_TO_LIMITS = 12, // from this round on there are no thresholds
};

Thresholds widening_thresholds(const Function *function);
// Grows `state` to include `other`. `round` counts how often it has grown before.
void widening_apply(const Thresholds *thresholds, IntervalState *state, const IntervalState *other,
                    unsigned round);
// The same for a function's result, for which every threshold counts.
Interval widening_of_result(const Thresholds *thresholds, Interval previous, Interval other,
                            unsigned round);
