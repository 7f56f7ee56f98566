// Backward contraction: for each point, a box within the forward intervals that holds every state
// from which one of the given violations can be reached.
#pragma once

#include "contract/search/violations.h"

typedef struct Backward Backward;

// What is left for all passes of one search.
typedef struct Budget {
  uint64_t work;
  Deadline deadline;
} Budget;

// Returns NULL if the budget runs out. `forward` must outlive the result.
Backward *backward_compute(const Intervals *forward, const Violation *violations, size_t count,
                           Budget *budget);
void backward_free(Backward *backward);

const IntervalState *backward_at(const Backward *backward, Point point);
// Whether no execution from the start of the program leads to one of the violations.
bool backward_is_empty(const Backward *backward);
// An IntervalFocus whose context is a Backward.
const IntervalState *backward_focus(const void *backward, const Function *function,
                                    const Block *block);
