// Bounded model checking of one program at growing bounds, in portions.
#pragma once

#include "prove/technique.h"

// What to search, and what a result means.
typedef struct BoundedTask {
  const char *technique;
  const Program *program;
  const Program *replayed_on;
  bool lacks_executions; // so it proves nothing
  bool adds_executions;  // so its counterexamples are only candidates
  uint32_t maximum_k;    // or 0 to go by the options alone
} BoundedTask;

typedef struct Round {
  uint32_t k;
  uint64_t decisions;
} Round;

typedef struct Deepening {
  Search *search;
  BoundedTask task;
  Bmc *bmc;
  Bounds bounds; // the next to check
  Round last;
  bool is_over;    // nothing more can be learnt
  bool is_settled; // the verdict has been reported
} Deepening;

Deepening deepening_start(Search *search, const BoundedTask *task);
// Checks the next bound. If the deadline passes first, that bound stays the next.
void deepening_step(Deepening *deepening, Deadline deadline);
void deepening_end(Deepening *deepening);

// Deepens until the verdict is settled, which returns true, or until nothing more can be learnt.
bool deepening_search(Search *search, const BoundedTask *task);
