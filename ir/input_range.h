// The range that the assumptions right after an input leave to it. This is how contraction, and a
// user's own assume, hand a narrow range to the solver and to the concrete search.
#pragma once

#include "ir/program.h"

// Bit patterns, ordered by the sign of the input's type. Never empty.
typedef struct InputRange {
  Bits low;
  Bits high;
} InputRange;

// `position` holds an INPUT or DECLARE of an integer or bool register. Any value outside the range
// fails an ASSUME of the same block before any property is checked.
InputRange input_range(const Block *block, size_t position);
