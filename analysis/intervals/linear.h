// Linear forms over integer registers, in exact arithmetic: 2 * x - y + [0, 5].
#pragma once

#include "analysis/intervals/state.h"

enum {
  LINEAR_MAXIMUM_PARTS = 8,
  // With these limits, no bound of a form comes near the limits of SignedBits.
  LINEAR_MAXIMUM_COEFFICIENT = 1 << 26,
  LINEAR_WIDTH = 96,
};

// Exact bounds. Empty if `high` is below `low`.
typedef struct Range {
  SignedBits low;
  SignedBits high;
} Range;

typedef struct LinearPart {
  Variable *variable;
  int64_t coefficient; // never 0
} LinearPart;

// A zeroed Linear is the constant 0.
typedef struct Linear {
  Range offset;
  unsigned count;
  LinearPart parts[LINEAR_MAXIMUM_PARTS]; // by variable id
} Linear;

typedef VECTOR(Linear) LinearList;

Range range_add(Range left, Range right);
Range range_scale(Range range, SignedBits factor);
// The integers whose product with `factor` lies in the range.
Range range_divide(Range range, SignedBits factor);
Range range_meet(Range left, Range right);
Range range_join(Range left, Range right);
bool range_includes(Range outer, Range inner);

Linear linear_of_variable(Variable *variable);
int64_t linear_coefficient(const Linear *form, const Variable *variable);
// Adds `factor` times `other`. Returns false, with the form unchanged, if that passes a limit.
bool linear_accumulate(Linear *form, const Linear *other, SignedBits factor);
// Likewise, puts `value` in the place of the variable.
bool linear_substitute(Linear *form, Variable *variable, const Linear *value);
// Drops the offset, and divides by the factor that it returns, after which the coefficients have
// no common divisor and the first is positive.
int64_t linear_normalise(Linear *form);
// Apart from the offsets.
bool linear_equal(const Linear *left, const Linear *right);
// Adds the normalised form, unless it is there already or has fewer than two variables.
void linear_list_add(LinearList *list, Linear form);

// The bounds that follow from the intervals of its variables in a reachable state.
Range linear_range(const Linear *form, const IntervalState *state);
// "x - 999 * y", without the offset.
const char *linear_format(Arena *arena, const Linear *form);
