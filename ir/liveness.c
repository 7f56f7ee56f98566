// Liveness, one variable at a time: a walk backwards from its uses that stops at its definitions.
// The cost is the total length of the live ranges, not variables times blocks.
#include "ir/liveness.h"

#include "ir/predecessors.h"
#include "support/memory.h"

enum {
  WORD_BITS = 64,
};

// The blocks from `first` on at whose start one variable is live.
typedef struct LiveRange {
  uint32_t first;
  uint32_t count;
  uint64_t *words;
} LiveRange;

struct Liveness {
  const Function *function;
  LiveRange *ranges; // by slot
  size_t range_count;
  Arena arena;
};

// The blocks that use a local before they define it, and those that define it.
typedef struct Occurrences {
  IndexList uses;
  IndexList definitions;
} Occurrences;

typedef struct Scan {
  Occurrences *occurrences; // by slot
  uint32_t block;
} Scan;

static bool ends_with(const IndexList *list, uint32_t block) {
  return list->count > 0 && VECTOR_LAST(list) == block;
}

static void note_use(void *context, const Expression *expression) {
  Scan *scan = context;
  bool is_use = expression->kind == OPERATOR_VARIABLE || expression->kind == OPERATOR_ADDRESS;
  if (!is_use || !expression->variable->owner) {
    return;
  }
  Occurrences *found = &scan->occurrences[expression->variable->slot];
  if (!ends_with(&found->definitions, scan->block) && !ends_with(&found->uses, scan->block)) {
    VECTOR_PUSH(&found->uses, scan->block);
  }
}

static void scan_block(Scan *scan, const Block *block) {
  scan->block = block->index;
  VECTOR_EACH(instruction, &block->instructions) {
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
      expression_visit(instruction->operands[i], note_use, scan);
    }
    const Variable *target = instruction->target;
    if (target && target->owner && instruction->kind != INSTRUCTION_DEAD) {
      IndexList *definitions = &scan->occurrences[target->slot].definitions;
      if (!ends_with(definitions, block->index)) {
        VECTOR_PUSH(definitions, block->index);
      }
    }
  }
  if (block->exit.value) {
    expression_visit(block->exit.value, note_use, scan);
  }
}

static LiveRange range_of(Arena *arena, const IndexList *blocks) {
  uint32_t first = UINT32_MAX;
  uint32_t last = 0;
  VECTOR_EACH(block, blocks) {
    first = *block < first ? *block : first;
    last = *block > last ? *block : last;
  }
  LiveRange range = {first, last - first + 1, NULL};
  range.words = ARENA_ARRAY(arena, uint64_t, range.count / WORD_BITS + 1);
  VECTOR_EACH(block, blocks) {
    range.words[(*block - first) / WORD_BITS] |= (uint64_t)1 << ((*block - first) % WORD_BITS);
  }
  return range;
}

// Extends `uses` to all blocks where the variable is live. `closed` holds `stamp` for the blocks
// that the walk must not enter.
static void walk_backwards(const Predecessors *predecessors, Occurrences *found, uint32_t *closed,
                           uint32_t stamp) {
  VECTOR_EACH(block, &found->definitions) {
    closed[*block] = stamp;
  }
  VECTOR_EACH(block, &found->uses) {
    closed[*block] = stamp;
  }
  for (size_t next = 0; next < found->uses.count; next++) {
    uint32_t block = found->uses.items[next];
    for (uint32_t i = 0; i < predecessors_count(predecessors, block); i++) {
      uint32_t source = predecessors_at(predecessors, block, i);
      if (closed[source] != stamp) {
        closed[source] = stamp;
        VECTOR_PUSH(&found->uses, source);
      }
    }
  }
}

Liveness *liveness_compute(const Function *function) {
  size_t count = function->locals.count;
  Liveness *liveness = memory_allocate(1, sizeof(Liveness));
  liveness->function = function;
  liveness->range_count = count;
  liveness->ranges = memory_allocate(count, sizeof(LiveRange));

  Scan scan = {.occurrences = memory_allocate(count, sizeof(Occurrences))};
  VECTOR_EACH(block, &function->blocks) {
    scan_block(&scan, *block);
  }
  Predecessors predecessors = predecessors_compute(function);
  uint32_t *closed = memory_allocate(function->blocks.count, sizeof(uint32_t));
  for (uint32_t slot = 0; slot < count; slot++) {
    Occurrences *found = &scan.occurrences[slot];
    if (found->uses.count > 0) {
      walk_backwards(&predecessors, found, closed, slot + 1);
      liveness->ranges[slot] = range_of(&liveness->arena, &found->uses);
    }
    VECTOR_FREE(&found->uses);
    VECTOR_FREE(&found->definitions);
  }
  free(closed);
  predecessors_free(&predecessors);
  free(scan.occurrences);
  return liveness;
}

void liveness_free(Liveness *liveness) {
  if (liveness) {
    arena_free(&liveness->arena);
    free(liveness->ranges);
    free(liveness);
  }
}

static bool range_contains(const LiveRange *range, uint32_t block) {
  uint32_t position = block - range->first;
  return position < range->count &&
         ((range->words[position / WORD_BITS] >> (position % WORD_BITS)) & 1U);
}

bool liveness_is_live(const Liveness *liveness, const Block *block, const Variable *variable) {
  if (!variable->owner || variable->in_memory) {
    return true;
  }
  return variable->owner == liveness->function && variable->slot < liveness->range_count &&
         range_contains(&liveness->ranges[variable->slot], block->index);
}

const Variable *liveness_undeclared_local(const Liveness *liveness) {
  for (size_t slot = liveness->function->parameter_count; slot < liveness->range_count; slot++) {
    if (range_contains(&liveness->ranges[slot], 0)) {
      return liveness->function->locals.items[slot];
    }
  }
  return NULL;
}
