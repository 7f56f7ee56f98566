// Sorts the edges of a function by their destination.
#include "ir/predecessors.h"

#include "support/memory.h"

Predecessors predecessors_compute(const Function *function) {
  size_t count = function->blocks.count;
  uint32_t *starts = memory_allocate(count + 2, sizeof(uint32_t));
  VECTOR_EACH(block, &function->blocks) {
    for (unsigned i = 0; i < block_successor_count(*block); i++) {
      starts[(*block)->exit.successors[i]->index + 2]++;
    }
  }
  for (size_t i = 2; i < count + 2; i++) {
    starts[i] += starts[i - 1];
  }
  // Filling a block's part moves its cursor, one place to the right, to the next block's start.
  uint32_t *sources = memory_allocate(starts[count + 1], sizeof(uint32_t));
  VECTOR_EACH(block, &function->blocks) {
    for (unsigned i = 0; i < block_successor_count(*block); i++) {
      sources[starts[(*block)->exit.successors[i]->index + 1]++] = (*block)->index;
    }
  }
  return (Predecessors){starts, sources};
}

void predecessors_free(Predecessors *predecessors) {
  free(predecessors->starts);
  free(predecessors->sources);
  *predecessors = (Predecessors){0};
}
