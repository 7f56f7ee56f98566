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

static IndexList *find_frontiers(const Places *places) {
  IndexList *frontiers = memory_allocate(places->block_count, sizeof(IndexList));
  for (uint32_t join = 1; join < places->block_count; join++) {
    for (uint32_t i = 0; i < predecessors_count(&places->predecessors, join); i++) {
      uint32_t block = predecessors_at(&places->predecessors, join, i);
      while (block != places->dominators[join] &&
             (frontiers[block].count == 0 || VECTOR_LAST(&frontiers[block]) != join)) {
        VECTOR_PUSH(&frontiers[block], join);
        block = places->dominators[block];
      }
    }
  }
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

static void find_merges(Places *places, const Function *function) {
  IndexList *frontiers = find_frontiers(places);
  IndexList *writers = find_writers(places, function);
  uint32_t first_plain_local = PLACE_FIRST_LOCAL + function->parameter_count;
  size_t first_global = PLACE_FIRST_LOCAL + function->locals.count;
  for (uint32_t place = 0; place < places->count; place++) {
    IndexList *pending = &writers[place];
    // A local that only one block writes is read only below that block, where it has one value.
    if (pending->count == 1 && place >= first_plain_local && place < first_global) {
      continue;
    }
    while (pending->count > 0) {
      const IndexList *frontier = &frontiers[VECTOR_POP(pending)];
      VECTOR_EACH(join, frontier) {
        IndexList *merged = &places->merged[*join];
        if (merged->count == 0 || VECTOR_LAST(merged) != place) {
          VECTOR_PUSH(merged, place);
          VECTOR_PUSH(pending, *join);
        }
      }
    }
  }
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
