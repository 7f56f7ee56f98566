// A constraint satisfaction problem: one condition, its variables, and a box as their domain.
#pragma once

#include "analysis/intervals/state.h"
#include "contract/csp/box.h"

// What else the constraint reads, such as memory, counts as unknown in every point of a box.
typedef struct Csp {
  const Expression *constraint;
  Variable *variables[BOX_MAXIMUM_SIDES]; // by id, one for each side of the domain
  Box domain;
  bool repeats_variable;
  uint64_t budget; // in steps, for each run of a contractor
} Csp;

// Disjoint sets that together make up the domain.
typedef struct Partition {
  BoxSet outside;  // S_out: the constraint fails everywhere
  BoxSet inside;   // S_in: it holds everywhere
  BoxSet boundary; // S_boundary: not decided
} Partition;

// The domain is what `state` allows.
Csp csp_make(const Expression *constraint, const IntervalState *state);

// The outer contractor: a box within `box` that keeps every point where the constraint may hold.
Box csp_contract_outer(const Csp *csp, const Box *box);
// The inner contractor: the same for the points where it may fail.
Box csp_contract_inner(const Csp *csp, const Box *box);

// Applies both contractors, then bisects the boundary and applies them again, up to `bisections`
// times in all.
Partition csp_partition(const Csp *csp, unsigned bisections);
void partition_free(Partition *partition);
