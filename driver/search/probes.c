// Edits the assertions of a copy. driver/search/guards.h says where a property is put to the test.
#include "driver/search/probes.h"

#include "driver/input/task.h"
#include "driver/search/guards.h"
#include "interpreter/replay.h"
#include "ir/edit.h"
#include "support/map.h"

enum {
  MAXIMUM_EVENTS = 1000000,
};

static void assume_instead(Program *program, Instruction *assertion) {
  // A leak does not stop the program.
  bool is_leak = property_kind_is_leak(program->properties.items[assertion->property].kind);
  *assertion =
      instruction_assume(program, assertion->location,
                         is_leak ? expression_bool(&program->arena, true) : assertion->operands[0]);
}

Program *probes_assert_only(const Program *checked, const bool *is_asserted) {
  Program *program = program_clone(checked);
  program->tracks_leaks = false;
  for (size_t number = 0; checked->tracks_leaks && number < checked->properties.count; number++) {
    program->tracks_leaks |=
        is_asserted[number] && property_kind_is_leak(checked->properties.items[number].kind);
  }
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      VECTOR_EACH(instruction, &(*block)->instructions) {
        if (instruction->kind == INSTRUCTION_ASSERT && !is_asserted[instruction->property]) {
          assume_instead(program, instruction);
        }
      }
    }
  }
  return program;
}

// Often that is nearly all of the program.
static void drop_code_behind_probes(Program *program) {
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      InstructionList *instructions = &(*block)->instructions;
      for (size_t position = 0; position < instructions->count; position++) {
        if (instructions->items[position].kind == INSTRUCTION_ASSERT) {
          instructions->count = position + 1;
          edit_halt(*block);
        }
      }
    }
  }
  program_normalise(program);
  edit_drop_unused(program);
}

Program *probes_insert(const Program *checked, const bool *is_probed) {
  Program *program = probes_assert_only(checked, is_probed);
  program->tracks_leaks = false;
  const Expression *never = expression_bool(&program->arena, false);
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT) {
        instruction->operands[0] = never;
      }
    }
  }
  GuardingBranchList guards = guards_find(checked, is_probed);
  VECTOR_EACH(guard, &guards) {
    Function *function = program->functions.items[guard->function->index];
    Block *block = function->blocks.items[guard->block->index];
    VECTOR_PUSH(&block->instructions,
                instruction_assert(program, block->exit.location, never, guard->property));
  }
  VECTOR_FREE(&guards);
  drop_code_behind_probes(program);
  return program;
}

typedef struct Reached {
  bool *is_reached;
  Map exits; // the blocks whose exit was reached
  uint32_t events_left;
} Reached;

static bool note_reached(void *context, Replay *replay, const ReplayEvent *event) {
  (void)replay;
  Reached *reached = context;
  if (event->kind == REPLAY_EVENT_BEFORE && !event->instruction) {
    map_put(&reached->exits, (uintptr_t)event->block, 1);
  } else if (event->kind == REPLAY_EVENT_BEFORE && event->instruction->kind == INSTRUCTION_ASSERT) {
    reached->is_reached[event->instruction->property] = true;
  }
  return --reached->events_left > 0;
}

void probes_find_reached(const Program *checked, const Choices *choices, bool *is_reached) {
  Reached reached = {.is_reached = is_reached, .events_left = MAXIMUM_EVENTS};
  replay_run(checked, choices, note_reached, &reached, (Deadline){0});
  GuardingBranchList guards = guards_find(checked, NULL);
  VECTOR_EACH(guard, &guards) {
    is_reached[guard->property] |= map_get(&reached.exits, (uintptr_t)guard->block) != 0;
  }
  VECTOR_FREE(&guards);
  map_free(&reached.exits);
}
