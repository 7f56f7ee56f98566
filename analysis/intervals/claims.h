// Turns what the intervals claim into assertions, so that a model checker can test them.
#pragma once

#include "analysis/intervals/intervals.h"

// A clone that asserts the interval of each value that is assigned or returned, and that no dead
// edge is taken.
Program *claims_assert(const Intervals *intervals);
