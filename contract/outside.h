// The search in S_out, where a check is sure to fail.
#pragma once

#include "analysis/intervals/intervals.h"

// A clone that fails only where an execution enters the S_out of a check. Plain bounds stand in
// for the checks' own conditions, so it is easier to solve. An execution that fails there fails in
// the original too, but its being safe means nothing. Returns NULL if every S_out is empty.
Program *outside_program(const Intervals *intervals);
