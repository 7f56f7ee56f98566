// The edges of a function's control-flow graph, backwards. Blocks go by their index.
#pragma once

#include "ir/program.h"

typedef struct Predecessors {
  uint32_t *starts; // by block, and one more
  uint32_t *sources;
} Predecessors;

// One entry for each edge, in the order of their sources.
Predecessors predecessors_compute(const Function *function);
void predecessors_free(Predecessors *predecessors);

static inline uint32_t predecessors_count(const Predecessors *predecessors, uint32_t block) {
  return predecessors->starts[block + 1] - predecessors->starts[block];
}

static inline uint32_t predecessors_at(const Predecessors *predecessors, uint32_t block,
                                       uint32_t position) {
  return predecessors->sources[predecessors->starts[block] + position];
}
