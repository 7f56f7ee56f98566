// Works back from the liveness at the ends of blocks to single operations, on demand.
#include "interpreter/code/live.h"

#include "ir/liveness.h"
#include "support/memory.h"

enum {
  WORD_BITS = 64,
};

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

static uint64_t bit_of(const Variable *local) {
  return (uint64_t)1 << local->slot % WORD_BITS;
}

static void mark_read(void *context, const Expression *expression) {
  uint64_t *live = context;
  if (expression->kind == OPERATOR_VARIABLE && expression->variable->owner) {
    live[expression->variable->slot / WORD_BITS] |= bit_of(expression->variable);
  }
}

static void mark_live_within(const Liveness *liveness, const Origin *origin, bool is_call,
                             uint64_t *live) {
  const Block *block = origin->block;
  for (unsigned index = 0; index < block_successor_count(block); index++) {
    liveness_add_live(liveness, block->exit.successors[index], live);
  }
  if (block->exit.value) {
    expression_visit(block->exit.value, mark_read, live);
  }
  size_t first = origin->instruction ? (size_t)(origin->instruction - block->instructions.items)
                                     : block->instructions.count;
  for (size_t position = block->instructions.count; position-- > first;) {
    const Instruction *instruction = &block->instructions.items[position];
    if (instruction->target && instruction->target->owner) {
      live[instruction->target->slot / WORD_BITS] &= ~bit_of(instruction->target);
    }
    if (is_call && position == first) {
      break;
    }
    for (uint32_t index = 0; index < instruction->operand_count; index++) {
      expression_visit(instruction->operands[index], mark_read, live);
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
  size_t word_count = function->locals.count / WORD_BITS + 1;
  uint64_t *live = memory_allocate(word_count, sizeof(uint64_t));
  if (operation->opcode == OPCODE_NOTICE && operation->notice >= NOTICE_LOOP_ENTRY &&
      operation->notice != NOTICE_FUNCTION_EXIT && !origin->instruction) {
    liveness_add_live(*liveness, origin->block, live);
  } else {
    mark_live_within(*liveness, origin, operation->opcode == OPCODE_CALL, live);
  }
  IndexList *slots = memory_allocate(1, sizeof(IndexList));
  for (size_t word = 0; word < word_count; word++) {
    for (uint64_t rest = live[word]; rest; rest &= rest - 1) {
      uint32_t slot = word * WORD_BITS + __builtin_ctzll(rest);
      if (!function->locals.items[slot]->in_memory) {
        VECTOR_PUSH(slots, slot);
      }
    }
  }
  sets->work += 2 * (word_count + slots->count + origin->block->instructions.count);
  free(live);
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
