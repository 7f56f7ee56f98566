// Asks again and again for a run that gets to a new point, until it is proved that there is none.
#include "driver/assumptions/coverage.h"

#include "driver/assumptions/inquiry.h"
#include "interpreter/replay.h"
#include "ir/edit.h"

enum {
  // In instructions of the programs that are searched, after the first few rounds.
  MOST_WORK = 1500,
  WORK_OF_A_ROUND = 50,
  FIRST_ROUNDS = 3,
  MOST_EVENTS = 100000, // of one run
};

typedef struct Follower {
  Coverage *coverage;
  uint32_t events_left;
} Follower;

bool coverage_has(const Coverage *coverage, const Block *block, size_t position) {
  const InstructionList *instructions = &block->instructions;
  uintptr_t point =
      position < instructions->count ? (uintptr_t)&instructions->items[position] : (uintptr_t)block;
  return map_get(&coverage->points, point) != 0;
}

static bool note_point(void *context, Replay *replay, const ReplayEvent *event) {
  (void)replay;
  Follower *follower = context;
  if (event->kind == REPLAY_EVENT_BEFORE) {
    map_put(&follower->coverage->points,
            event->instruction ? (uintptr_t)event->instruction : (uintptr_t)event->block, 1);
  }
  return --follower->events_left > 0;
}

// Returns whether the run got to a new point.
static bool follow(Coverage *coverage, const Program *checked, const Choices *choices) {
  size_t known = coverage->points.count;
  replay_run(checked, choices, note_point, &(Follower){coverage, MOST_EVENTS}, (Deadline){0});
  return coverage->points.count > known;
}

// A copy that fails at the first point of each block that is not covered.
static Program *ask_for_more(const Coverage *coverage, const Program *checked) {
  Program *program = program_clone(checked);
  uint32_t property = program_add_property(
      program, (Property){.function = "", .description = "all points are known"});
  VECTOR_EACH(function, &checked->functions) {
    if ((*function)->is_library) {
      continue;
    }
    VECTOR_EACH(original, &(*function)->blocks) {
      Block *block = program->functions.items[(*function)->index]->blocks.items[(*original)->index];
      size_t position = 0;
      while (position <= block->instructions.count && coverage_has(coverage, *original, position)) {
        position++;
      }
      if (position <= block->instructions.count) {
        block->instructions.count = position;
        VECTOR_PUSH(&block->instructions,
                    instruction_assert(program, block->exit.location,
                                       expression_bool(&program->arena, false), property));
        edit_halt(block);
      }
    }
  }
  program_normalise(program);
  edit_drop_unused(program);
  return program;
}

Coverage coverage_explore(const Program *checked) {
  Coverage coverage = {0};
  bool has_grown = follow(&coverage, checked, &(Choices){0});
  size_t work = 0;
  for (unsigned round = 0; has_grown && (round < FIRST_ROUNDS || work < MOST_WORK); round++) {
    InquiryBudget budget;
    inquiry_fill_budget(&budget, 1);
    Program *program = ask_for_more(&coverage, checked);
    work += WORK_OF_A_ROUND + edit_program_size(program);
    Inquiry inquiry = inquiry_decide(program, &budget);
    program_free(program);
    coverage.is_complete = inquiry.status == INQUIRY_PROVED;
    has_grown = inquiry.status == INQUIRY_VIOLATED && follow(&coverage, checked, &inquiry.choices);
    choices_free(&inquiry.choices);
  }
  return coverage;
}

void coverage_free(Coverage *coverage) {
  map_free(&coverage->points);
}
