// Bounded model checking: contraction, then the base case and the completeness check for growing k.
#pragma once

#include "driver/techniques/technique.h"

void technique_bounded(Search *search);

// What to search, and what a result means.
typedef struct BoundedTask {
  const char *technique;
  const Program *program;
  const Program *replayed_on;
  bool lacks_executions; // so it proves nothing
  bool adds_executions;  // so its counterexamples are only candidates
  uint32_t maximum_k;    // or 0 to go by the options alone
} BoundedTask;

// Deepens until the verdict is settled, which returns true, or until nothing more can be learnt.
bool bounded_search(Search *search, const BoundedTask *task);
