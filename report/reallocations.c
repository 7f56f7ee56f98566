// Remembers the blocks that realloc has replaced, and looks for them in the violated check.
#include "report/reallocations.h"

static void note_pointer(void *context, const Expression *node) {
  Reallocations *reallocations = context;
  bool tests_pointer = node->kind == OPERATOR_READABLE || node->kind == OPERATOR_WRITABLE ||
                       node->kind == OPERATOR_FREEABLE;
  ConcreteValue value;
  if (tests_pointer && !reallocations->line &&
      replay_evaluate(reallocations->replay, node->operands[0], &value)) {
    uint32_t block = replay_heap_number(reallocations->replay, value);
    reallocations->line = block ? (uint32_t)map_get(&reallocations->lines, block) : 0;
  }
}

void reallocations_observe(Reallocations *reallocations, Replay *replay, const ReplayEvent *event) {
  const Instruction *instruction = event->instruction;
  if (!instruction) {
    return;
  }
  if (instruction->kind == INSTRUCTION_ALLOCATE && !instruction->is_on_stack &&
      event->function->role == ROLE_REALLOCATE) {
    uint32_t block = replay_heap_number(replay, replay_parameter(replay, event->function, 0));
    if (block) {
      map_put(&reallocations->lines, block, instruction->location.line);
    }
  } else if (instruction->kind == INSTRUCTION_ASSERT &&
             instruction->property == reallocations->property) {
    reallocations->line = 0;
    reallocations->replay = replay;
    expression_visit(instruction->operands[0], note_pointer, reallocations);
  }
}

const char *reallocations_finish(Reallocations *reallocations, Arena *arena, PropertyKind kind) {
  map_free(&reallocations->lines);
  if (!reallocations->line || (kind != PROPERTY_DEREFERENCE && kind != PROPERTY_FREE)) {
    return NULL;
  }
  return arena_format(arena,
                      "the realloc on line %u made this pointer invalid, even if the block did not "
                      "move; use the pointer that realloc returned",
                      reallocations->line);
}
