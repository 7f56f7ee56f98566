// The iterative algorithm of Cooper, Harvey and Kennedy.
#include "ir/dominators.h"

#include "support/memory.h"

static uint32_t common_dominator(const uint32_t *dominators, uint32_t left, uint32_t right) {
  while (left != right) {
    if (left > right) {
      left = dominators[left];
    } else {
      right = dominators[right];
    }
  }
  return left;
}

uint32_t *dominators_compute(const Function *function, const Predecessors *predecessors) {
  uint32_t *dominators = memory_allocate(function->blocks.count, sizeof(uint32_t));
  // Back edges matter only where a loop can be entered from the side.
  bool has_side_entry = false;
  VECTOR_EACH(loop, &function->loops) {
    has_side_entry |= loop->has_side_entry;
  }
  bool changed = true;
  for (bool is_first = true; changed && (is_first || has_side_entry); is_first = false) {
    changed = is_first;
    for (uint32_t block = 1; block < function->blocks.count; block++) {
      uint32_t found = UINT32_MAX;
      // Last first, so that the many exits of one long chain climb it only once.
      for (uint32_t i = predecessors_count(predecessors, block); i-- > 0;) {
        uint32_t source = predecessors_at(predecessors, block, i);
        if (source < block || !is_first) {
          found = found == UINT32_MAX ? source : common_dominator(dominators, found, source);
        }
      }
      changed |= dominators[block] != found;
      dominators[block] = found;
    }
  }
  return dominators;
}
