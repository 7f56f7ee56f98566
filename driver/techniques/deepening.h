// Bounded model checking of one program at growing bounds, in portions.
#pragma once

#include "driver/techniques/bounded.h"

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
