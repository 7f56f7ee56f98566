// Works back from the liveness at the ends of blocks to single operations, on demand.
#include "interpreter/code/live.h"

#include "ir/liveness.h"
#include "support/memory.h"

struct LiveSets {
  const Code *code;
  uint64_t work;
  Liveness **functions;
  VECTOR(IndexList *) operations;
};

LiveSets *live_sets_create(const Code *code) {
  LiveSets *sets = memory_allocate(1, sizeof(LiveSets));
  sets->code = code;
  sets->functions = memory_allocate(code->program->functions.count, sizeof(Liveness *));
  return sets;
}

void live_sets_free(LiveSets *sets) {
  if (!sets) {
    return;
  }
  for (size_t index = 0; index < sets->code->program->functions.count; index++) {
    if (sets->functions[index]) {
      liveness_free(sets->functions[index]);
    }
  }
  VECTOR_EACH(slots, &sets->operations) {
    if (*slots) {
      VECTOR_FREE(*slots);
      free(*slots);
    }
  }
  VECTOR_FREE(&sets->operations);
  free((void *)sets->functions);
  free(sets);
}

static void mark_read(void *context, const Expression *expression) {
  bool *is_live = context;
  if (expression->kind == OPERATOR_VARIABLE && expression->variable->owner) {
    is_live[expression->variable->slot] = true;
  }
}

static void mark_live_into(const Liveness *liveness, const Function *function, const Block *block,
                           bool *is_live) {
  VECTOR_EACH(local, &function->locals) {
    is_live[(*local)->slot] |= liveness_is_live(liveness, block, *local);
  }
}

static void mark_live_within(const Liveness *liveness, const Origin *origin, bool is_call,
                             bool *is_live) {
  const Block *block = origin->block;
  for (unsigned index = 0; index < block_successor_count(block); index++) {
    mark_live_into(liveness, origin->function, block->exit.successors[index], is_live);
  }
  if (block->exit.value) {
    expression_visit(block->exit.value, mark_read, is_live);
  }
  size_t first = origin->instruction ? (size_t)(origin->instruction - block->instructions.items)
                                     : block->instructions.count;
  for (size_t position = block->instructions.count; position-- > first;) {
    const Instruction *instruction = &block->instructions.items[position];
    if (instruction->target && instruction->target->owner) {
      is_live[instruction->target->slot] = false;
    }
    if (is_call && position == first) {
      break;
    }
    for (uint32_t index = 0; index < instruction->operand_count; index++) {
      expression_visit(instruction->operands[index], mark_read, is_live);
    }
  }
}

static IndexList *compute(LiveSets *sets, uint32_t position) {
  const Operation *operation = &sets->code->operations.items[position];
  const Origin *origin = &sets->code->origins.items[position];
  const Function *function = origin->function;
  Liveness **liveness = &sets->functions[function->index];
  if (!*liveness) {
    *liveness = liveness_compute(function);
  }
  sets->work += 2 * (function->locals.count + origin->block->instructions.count);
  bool *is_live = memory_allocate(function->locals.count, sizeof(bool));
  if (operation->opcode == OPCODE_NOTICE && operation->notice >= NOTICE_LOOP_ENTRY &&
      operation->notice != NOTICE_FUNCTION_EXIT && !origin->instruction) {
    mark_live_into(*liveness, function, origin->block, is_live);
  } else {
    mark_live_within(*liveness, origin, operation->opcode == OPCODE_CALL, is_live);
  }
  IndexList *slots = memory_allocate(1, sizeof(IndexList));
  VECTOR_EACH(local, &function->locals) {
    if (is_live[(*local)->slot] && !(*local)->in_memory) {
      VECTOR_PUSH(slots, (*local)->slot);
    }
  }
  free(is_live);
  return slots;
}

const IndexList *live_sets_at(LiveSets *sets, uint32_t operation) {
  if (operation >= sets->operations.count) {
    VECTOR_RESIZE(&sets->operations, sets->code->operations.count);
  }
  if (!sets->operations.items[operation]) {
    sets->operations.items[operation] = compute(sets, operation);
  }
  return sets->operations.items[operation];
}

uint64_t live_sets_take_work(LiveSets *sets) {
  uint64_t work = sets->work;
  sets->work = 0;
  return work;
}
