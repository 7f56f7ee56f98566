// Chooses where to cut a box in two.
#pragma once

#include "backend/bisection/cone.h"

typedef struct BoxSplit {
  unsigned variable;
  Bits last_low; // the highest value of the lower part
} BoxSplit;

// The box is the last that the cone has evaluated, and that left it undecided.
BoxSplit split_choose(Cone *cone, const PatternRange *box);
