// Walks back from each failure, into the callers if need be, over the code that leads nowhere else.
// An assumption or the end of a loop stops the walk: what follows those is not a test that failed,
// but the rest of the program.
#include "driver/search/guards.h"

#include "ir/predecessors.h"
#include "ir/scopes.h"
#include "support/map.h"
#include "support/memory.h"

// Just before an instruction, or before the block's exit.
typedef struct WalkPoint {
  const Function *function;
  const Block *block;
  size_t position;
} WalkPoint;

typedef VECTOR(WalkPoint) WalkPointList;

typedef struct Walk {
  Predecessors *predecessors; // by function, once needed
  WalkPointList *calls;       // by callee
  const Instruction *failure;
  Map doomed; // the blocks whose start leads only to the failure
  WalkPointList open;
  WalkPointList branches;
  GuardingBranchList guards;
} Walk;

static const Predecessors *predecessors_of(Walk *walk, const Function *function) {
  Predecessors *predecessors = &walk->predecessors[function->index];
  if (!predecessors->starts) {
    *predecessors = predecessors_compute(function);
  }
  return predecessors;
}

static bool is_same_place(Location left, Location right) {
  return location_compare(left, right) == 0;
}

static bool tests_loop_condition(const Function *function, const Block *branch) {
  const Loop *loop = &function->loops.items[branch->loop];
  const Block *head = function->blocks.items[loop->head];
  if (head->mark->style == LOOP_STYLE_WHILE) {
    bool has_no_body = is_same_place(head->mark->statement, head->mark->keyword);
    return has_no_body || location_compare(branch->exit.location, head->mark->statement) < 0;
  }
  for (uint32_t index = branch->index; index < loop->end; index++) {
    const BlockExit *exit = &function->blocks.items[index]->exit;
    if (exit->kind == EXIT_BRANCH && is_same_place(exit->location, branch->exit.location) &&
        (exit->successors[0] == head || exit->successors[1] == head)) {
      return true;
    }
  }
  return false;
}

// By the loop's condition or by a `break`, which unlike a `goto` leads to no label. In the
// expansion of a macro all has one place, so these cannot be told from the test of an assertion.
static bool ends_loop(const Walk *walk, const Function *function, const Block *branch,
                      const Block *next) {
  Location failure = walk->failure->location;
  if (branch->loop == LOOP_NONE || is_same_place(branch->exit.location, failure)) {
    return false;
  }
  bool is_break = next->instructions.count == 0 && next->exit.kind == EXIT_GOTO && !next->mark &&
                  !next->exit.successors[0]->mark && !is_same_place(next->exit.location, failure);
  return is_break || tests_loop_condition(function, branch);
}

static bool is_doomed(const Walk *walk, const Block *block) {
  return map_get(&walk->doomed, (uintptr_t)block) != 0;
}

static bool has_way_out(const Walk *walk, const Block *block) {
  return block->exit.kind == EXIT_BRANCH && !(is_doomed(walk, block->exit.successors[0]) &&
                                              is_doomed(walk, block->exit.successors[1]));
}

static void step_back(Walk *walk, WalkPoint point) {
  for (size_t position = 0; position < point.position; position++) {
    if (point.block->instructions.items[position].kind == INSTRUCTION_ASSUME) {
      return;
    }
  }
  if (is_doomed(walk, point.block)) {
    return;
  }
  map_put(&walk->doomed, (uintptr_t)point.block, 1);
  uint32_t index = point.block->index;
  if (index == 0) {
    VECTOR_EACH(call, &walk->calls[point.function->index]) {
      VECTOR_PUSH(&walk->open, *call);
    }
  }
  const Predecessors *predecessors = predecessors_of(walk, point.function);
  for (uint32_t edge = 0; edge < predecessors_count(predecessors, index); edge++) {
    const Block *block = point.function->blocks.items[predecessors_at(predecessors, index, edge)];
    WalkPoint end = {point.function, block, block->instructions.count};
    if (!has_way_out(walk, block)) {
      VECTOR_PUSH(&walk->open, end);
    } else if (!ends_loop(walk, point.function, block, point.block)) {
      VECTOR_PUSH(&walk->branches, end);
    }
  }
}

// Also adds the other branches of the same condition, as in `a && f()`.
static void add_guards(Walk *walk) {
  Map seen = {0};
  while (walk->branches.count > 0) {
    WalkPoint point = VECTOR_POP(&walk->branches);
    const Block *block = point.block;
    if (map_get(&seen, (uintptr_t)block)) {
      continue;
    }
    map_put(&seen, (uintptr_t)block, 1);
    if (has_way_out(walk, block)) {
      VECTOR_PUSH(&walk->guards, (GuardingBranch){point.function, block, walk->failure->property});
    }
    const Predecessors *predecessors = predecessors_of(walk, point.function);
    for (uint32_t edge = 0; edge < predecessors_count(predecessors, block->index); edge++) {
      point.block = point.function->blocks.items[predecessors_at(predecessors, block->index, edge)];
      if (is_same_place(point.block->exit.location, block->exit.location)) {
        VECTOR_PUSH(&walk->branches, point);
      }
    }
  }
  map_free(&seen);
}

static void walk_from(Walk *walk, WalkPoint failure) {
  walk->failure = &failure.block->instructions.items[failure.position];
  VECTOR_PUSH(&walk->open, failure);
  while (walk->open.count > 0) {
    step_back(walk, VECTOR_POP(&walk->open));
  }
  add_guards(walk);
  map_free(&walk->doomed);
  walk->doomed = (Map){0};
}

// Notes the calls, and returns the failures.
static WalkPointList survey(Walk *walk, const Program *checked, const bool *flags) {
  WalkPointList failures = {0};
  VECTOR_EACH(function, &checked->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      VECTOR_EACH(instruction, &(*block)->instructions) {
        WalkPoint point = {*function, *block, (size_t)(instruction - (*block)->instructions.items)};
        if (instruction->callee) {
          VECTOR_PUSH(&walk->calls[instruction->callee->index], point);
        } else if (instruction->kind == INSTRUCTION_ASSERT &&
                   (!flags || flags[instruction->property]) &&
                   expression_is_constant(instruction->operands[0], 0)) {
          VECTOR_PUSH(&failures, point);
        }
      }
    }
  }
  return failures;
}

GuardingBranchList guards_find(const Program *checked, const bool *flags) {
  size_t count = checked->functions.count;
  Walk walk = {.predecessors = memory_allocate(count, sizeof(Predecessors)),
               .calls = memory_allocate(count, sizeof(WalkPointList))};
  WalkPointList failures = survey(&walk, checked, flags);
  VECTOR_EACH(failure, &failures) {
    walk_from(&walk, *failure);
  }
  for (size_t index = 0; index < count; index++) {
    predecessors_free(&walk.predecessors[index]);
    VECTOR_FREE(&walk.calls[index]);
  }
  free(walk.predecessors);
  free(walk.calls);
  VECTOR_FREE(&failures);
  VECTOR_FREE(&walk.open);
  VECTOR_FREE(&walk.branches);
  return walk.guards;
}
