// The states from which any violation can be reached, found by backward contraction in turn with
// forward intervals. Nothing here is proved: the lemmas are what the solver needs to do that.
#pragma once

#include "analysis/intervals/conditions.h"
#include "contract/cuts.h"
#include "contract/search/backward.h"

// The start of an anchor's block, or the point after an integer input.
typedef struct Lookout {
  Point point;
  const Anchor *anchor;    // NULL after an input
  IntervalState dangerous; // the hull over all violations
} Lookout;

typedef struct Danger {
  Arena arena;
  LinearList *relations;
  Intervals *forward; // with the relations
  Anchors anchors;
  VECTOR(Lookout) lookouts; // by function, block and position
  Lemmas lemmas;
  bool is_empty; // no violation can be reached at all
} Danger;

// Takes over `relations`. Returns NULL if the budget runs out. `plain` must outlive the result.
Danger *danger_find(const Intervals *plain, LinearList *relations, Budget *budget);
void danger_free(Danger *danger);

// The lemmas that must hold if the analyses are right.
Lemmas danger_claims(Danger *danger);
