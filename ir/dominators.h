// Which blocks every path to a block must pass. Blocks go by their index.
#pragma once

#include "ir/predecessors.h"

// The immediate dominator of each block of a normalised function, which is always an earlier block.
// That of block 0 is 0. The caller frees the result.
uint32_t *dominators_compute(const Function *function, const Predecessors *predecessors);
