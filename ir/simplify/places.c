// Finds the joins of each place as the iterated dominance frontier of the blocks that write it.
#include "ir/simplify/places.h"

#include "ir/edit.h"
#include "support/memory.h"

uint32_t places_of_variable(const Places *places, const Variable *variable) {
  return variable->owner ? PLACE_FIRST_LOCAL + variable->slot
                         : (uint32_t)map_get(&places->of_global, variable->id);
}

unsigned places_written(const Places *places, const Instruction *instruction,
                        uint32_t written[PLACES_MOST_WRITTEN]) {
  InstructionKind kind = instruction->kind;
  const Variable *target = instruction->target;
  bool changes_lifetimes = kind == INSTRUCTION_CALL || kind == INSTRUCTION_ALLOCATE ||
                           kind == INSTRUCTION_FREE || (target && target->in_memory);
  unsigned count = 0;
  if (changes_lifetimes || kind == INSTRUCTION_STORE || kind == INSTRUCTION_COPY ||
      kind == INSTRUCTION_FILL) {
    written[count++] = PLACE_MEMORY;
  }
  if (changes_lifetimes) {
    written[count++] = PLACE_LIFETIMES;
  }
  if (kind == INSTRUCTION_CALL) {
    written[count++] = PLACE_ALL_GLOBALS;
  }
  if (target) {
    written[count++] = places_of_variable(places, target);
  }
  return count;
}

static void add_global(Places *places, const Variable *variable) {
  if (variable && !variable->owner && !variable->in_memory &&
      !map_get(&places->of_global, variable->id)) {
    map_put(&places->of_global, variable->id, places->count++);
  }
}

static void note_global(void *places, const Expression *node) {
  if (node->kind == OPERATOR_VARIABLE) {
    add_global(places, node->variable);
  }
}

static void free_lists(IndexList *lists, size_t count) {
  for (size_t i = 0; i < count; i++) {
    VECTOR_FREE(&lists[i]);
  }
  free(lists);
}

static bool is_only_entry(const Function *function, uint32_t block) {
  int32_t index = function->blocks.items[block]->loop;
  return index != LOOP_NONE && function->loops.items[index].head == block &&
         !function->loops.items[index].has_side_entry;
}

// A block whose frontier has the head of a loop around it gets the joins above that head by
// iteration, so they are left out. In a nest of `do` loops, each block would list every head.
static IndexList *find_frontiers(const Places *places, const Function *function) {
  IndexList *frontiers = memory_allocate(places->block_count, sizeof(IndexList));
  uint32_t *heads = memory_allocate(places->block_count, sizeof(uint32_t)); // that head, or 0
  for (uint32_t join = places->block_count; join-- > 1;) {
    uint32_t top = places->dominators[join];
    bool is_head = is_only_entry(function, join);
    for (uint32_t i = 0; i < predecessors_count(&places->predecessors, join); i++) {
      uint32_t block = predecessors_at(&places->predecessors, join, i);
      while (block != top &&
             (frontiers[block].count == 0 || VECTOR_LAST(&frontiers[block]) != join)) {
        if (heads[block] > top) {
          block = heads[block];
          continue;
        }
        VECTOR_PUSH(&frontiers[block], join);
        if (is_head && block > join) {
          heads[block] = join;
        }
        block = places->dominators[block];
      }
    }
  }
  free(heads);
  return frontiers;
}

static IndexList *find_writers(const Places *places, const Function *function) {
  IndexList *writers = memory_allocate(places->count, sizeof(IndexList));
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      uint32_t written[PLACES_MOST_WRITTEN];
      for (unsigned i = places_written(places, instruction, written); i-- > 0;) {
        IndexList *list = &writers[written[i]];
        if (list->count == 0 || VECTOR_LAST(list) != (*block)->index) {
          VECTOR_PUSH(list, (*block)->index);
        }
      }
    }
  }
  return writers;
}

// In an order of the dominator tree, a block comes first among those that it dominates.
typedef struct Subtree {
  uint32_t start;
  uint32_t size;
} Subtree;

static Subtree *find_subtrees(const Places *places) {
  Subtree *subtrees = memory_allocate(places->block_count, sizeof(Subtree));
  for (uint32_t block = places->block_count; block-- > 1;) {
    Subtree *parent = &subtrees[places->dominators[block]];
    subtrees[block].size++;
    subtrees[block].start = 1 + parent->size; // for now, from the parent's start
    parent->size += subtrees[block].size;
  }
  subtrees[0].size++;
  for (uint32_t block = 1; block < places->block_count; block++) {
    subtrees[block].start += subtrees[places->dominators[block]].start;
  }
  return subtrees;
}

static uint32_t dominator_of_all(const Places *places, const Subtree *subtrees,
                                 const IndexList *blocks) {
  uint32_t top = blocks->items[0];
  VECTOR_EACH(block, blocks) {
    while (subtrees[*block].start - subtrees[top].start >= subtrees[top].size) {
      top = places->dominators[top];
    }
  }
  return top;
}

static void find_merges(Places *places, const Function *function) {
  IndexList *frontiers = find_frontiers(places, function);
  IndexList *writers = find_writers(places, function);
  Subtree *subtrees = find_subtrees(places);
  uint32_t first_plain_local = PLACE_FIRST_LOCAL + function->parameter_count;
  size_t first_global = PLACE_FIRST_LOCAL + function->locals.count;
  for (uint32_t place = 0; place < places->count; place++) {
    IndexList *pending = &writers[place];
    // A local is written before it is read. So it is mentioned only from the block on that
    // dominates all its writers, and only the joins below that block matter.
    uint32_t top = 0;
    if (pending->count > 0 && place >= first_plain_local && place < first_global) {
      top = dominator_of_all(places, subtrees, pending);
    }
    while (pending->count > 0) {
      const IndexList *frontier = &frontiers[VECTOR_POP(pending)];
      VECTOR_EACH(join, frontier) {
        IndexList *merged = &places->merged[*join];
        if (places->dominators[*join] >= top &&
            (merged->count == 0 || VECTOR_LAST(merged) != place)) {
          VECTOR_PUSH(merged, place);
          VECTOR_PUSH(pending, *join);
        }
      }
    }
  }
  free(subtrees);
  free_lists(writers, places->count);
  free_lists(frontiers, places->block_count);
}

Places places_compute(const Function *function) {
  Places places = {
      .count = PLACE_FIRST_LOCAL + (uint32_t)function->locals.count,
      .predecessors = predecessors_compute(function),
      .merged = memory_allocate(function->blocks.count, sizeof(IndexList)),
      .block_count = function->blocks.count,
  };
  places.dominators = dominators_compute(function, &places.predecessors);
  edit_visit_function(function, note_global, &places);
  EACH_INSTRUCTION(instruction, function) {
    add_global(&places, instruction->target);
  }
  if (function->blocks.count > 1) {
    find_merges(&places, function);
  }
  return places;
}

void places_free(Places *places) {
  map_free(&places->of_global);
  predecessors_free(&places->predecessors);
  free(places->dominators);
  free_lists(places->merged, places->block_count);
}
