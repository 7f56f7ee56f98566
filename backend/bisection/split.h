// Chooses where to cut a box in two.
#pragma once

#include "backend/bisection/cone.h"

typedef struct Split {
  unsigned variable;
  Bits last_low; // the highest value of the lower part
} Split;

// The box is the last that the cone has evaluated, and that left it undecided.
Split split_choose(Cone *cone, const Interval *box);
