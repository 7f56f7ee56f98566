// Learns from an abstract path that no execution can take what the search must keep track of.
// This only steers the search: a proof is sound with any precision.
#pragma once

#include "techniques/exhaust/walk/walker.h"

typedef enum Refinement {
  REFINE_FEASIBLE, // every branch of the path could go as it did
  REFINE_DONE,
  REFINE_STUCK,
} Refinement;

// Reads the steps of the walker's last forced path, and changes its precision.
Refinement refine_precision(Walker *walker);
