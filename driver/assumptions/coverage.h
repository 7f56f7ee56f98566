// The points of a checked program that executions get to.
#pragma once

#include "ir/program.h"
#include "support/map.h"

typedef struct Coverage {
  Map points;
  bool is_complete; // it is proved that no execution gets to any other point of the user's code
} Coverage;

// Within a small budget, and without cuts.
Coverage coverage_explore(const Program *checked);
void coverage_free(Coverage *coverage);

// The point before an instruction, or with the block's length the one before its exit.
bool coverage_has(const Coverage *coverage, const Block *block, size_t position);
