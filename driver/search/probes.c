// A property is put to the test where its condition is evaluated. For `if (c) reach_error();`, as
// for the expansion of `assert`, that is the branch before the failure: the failure itself cannot
// be reached in any correct program, which says nothing about vacuity.
#include "driver/search/probes.h"

#include "driver/scope.h"
#include "ir/concrete/replay.h"
#include "support/memory.h"

enum {
  MAXIMUM_EVENTS = 1000000,
};

// At the exit of a block.
typedef struct Probe {
  uint32_t block;
  uint32_t property;
} Probe;

typedef VECTOR(Probe) ProbeList;

typedef struct Walk {
  const Function *function;
  IndexList *predecessors; // by block
  uint32_t *visited;       // by block: the last walk that came here
  uint32_t number;
  ProbeList probes;
} Walk;

static void assume_instead(Program *program, Instruction *assertion) {
  // Leak checks come last in an execution, so assuming them would remove nothing.
  PropertyKind kind = program->properties.items[assertion->property].kind;
  bool is_leak = kind == PROPERTY_MEMORY_TRACKED || kind == PROPERTY_MEMORY_CLEANED;
  *assertion =
      instruction_assume(program, assertion->location,
                         is_leak ? expression_bool(&program->arena, true) : assertion->operands[0]);
}

Program *probes_assert_only(const Program *checked, const bool *is_asserted) {
  Program *program = program_clone(checked);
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

static bool always_fails(const Instruction *instruction) {
  return instruction->kind == INSTRUCTION_ASSERT &&
         expression_is_constant(instruction->operands[0], 0);
}

// Probes the nearest branches before `failure`, and the other branches of their conditions.
static void probe_guards(Walk *walk, uint32_t failure, uint32_t property) {
  IndexList open = {0};
  VECTOR_PUSH(&open, failure);
  walk->visited[failure] = ++walk->number;
  while (open.count > 0) {
    const Block *block = walk->function->blocks.items[VECTOR_POP(&open)];
    bool is_guard = block->index != failure && block->exit.kind == EXIT_BRANCH;
    VECTOR_EACH(index, &walk->predecessors[block->index]) {
      const BlockExit *exit = &walk->function->blocks.items[*index]->exit;
      if (walk->visited[*index] == walk->number ||
          (is_guard && location_compare(exit->location, block->exit.location) != 0)) {
        continue;
      }
      walk->visited[*index] = walk->number;
      if (exit->kind == EXIT_BRANCH) {
        VECTOR_PUSH(&walk->probes, (Probe){*index, property});
      }
      VECTOR_PUSH(&open, *index);
    }
  }
  VECTOR_FREE(&open);
}

// For all properties of the function, or only the flagged ones.
static ProbeList find_probes(const Function *function, const bool *flags) {
  size_t count = function->blocks.count;
  Walk walk = {.function = function,
               .predecessors = memory_allocate(count, sizeof(IndexList)),
               .visited = memory_allocate(count, sizeof(uint32_t))};
  VECTOR_EACH(block, &function->blocks) {
    for (unsigned side = 0; side < block_successor_count(*block); side++) {
      VECTOR_PUSH(&walk.predecessors[(*block)->exit.successors[side]->index], (*block)->index);
    }
  }
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (always_fails(instruction) && (!flags || flags[instruction->property])) {
        probe_guards(&walk, (*block)->index, instruction->property);
      }
    }
  }
  for (size_t index = 0; index < count; index++) {
    VECTOR_FREE(&walk.predecessors[index]);
  }
  free(walk.predecessors);
  free(walk.visited);
  return walk.probes;
}

static void probe_function(Program *program, Function *function, const bool *is_probed) {
  const Expression *never = expression_bool(&program->arena, false);
  ProbeList probes = find_probes(function, is_probed);
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (instruction->kind == INSTRUCTION_ASSERT && is_probed[instruction->property]) {
        instruction->operands[0] = never;
      } else if (instruction->kind == INSTRUCTION_ASSERT) {
        assume_instead(program, instruction);
      }
    }
  }
  VECTOR_EACH(probe, &probes) {
    Block *block = function->blocks.items[probe->block];
    VECTOR_PUSH(&block->instructions,
                instruction_assert(program, block->exit.location, never, probe->property));
  }
  VECTOR_FREE(&probes);
}

Program *probes_insert(const Program *checked, const bool *is_probed) {
  Program *program = program_clone(checked);
  VECTOR_EACH(function, &program->functions) {
    probe_function(program, *function, is_probed);
  }
  return program;
}

typedef struct Coverage {
  bool *is_reached;
  Map exits; // the blocks whose exit was reached
  uint32_t events_left;
} Coverage;

static bool note_coverage(void *context, Replay *replay, const ReplayEvent *event) {
  (void)replay;
  Coverage *coverage = context;
  if (event->kind == REPLAY_EVENT_BEFORE && !event->instruction) {
    map_put(&coverage->exits, (uintptr_t)event->block, 1);
  } else if (event->kind == REPLAY_EVENT_BEFORE && event->instruction->kind == INSTRUCTION_ASSERT) {
    coverage->is_reached[event->instruction->property] = true;
  }
  return --coverage->events_left > 0;
}

void probes_find_reached(const Program *checked, const Choices *choices, bool *is_reached) {
  Coverage coverage = {.is_reached = is_reached, .events_left = MAXIMUM_EVENTS};
  replay_run(checked, choices, note_coverage, &coverage, (Deadline){0});
  VECTOR_EACH(function, &checked->functions) {
    ProbeList probes = find_probes(*function, NULL);
    VECTOR_EACH(probe, &probes) {
      const Block *block = (*function)->blocks.items[probe->block];
      is_reached[probe->property] |= map_get(&coverage.exits, (uintptr_t)block) != 0;
    }
    VECTOR_FREE(&probes);
  }
  map_free(&coverage.exits);
}
