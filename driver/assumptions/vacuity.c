// The proof is empty if the probes of all properties are out of reach. The cause is then a barrier:
// a step that executions get to but never take, and behind which a property lies.
#include "driver/assumptions/vacuity.h"

#include "driver/assumptions/coverage.h"
#include "driver/assumptions/inquiry.h"
#include "driver/input/task.h"
#include "driver/search/probes.h"
#include "ir/edit.h"
#include "support/memory.h"

#include <string.h>

enum {
  BUDGET_SCALE = 2,
};

static const char NO_PROPERTY[] =
    "the program has none, apart from any that are plainly true or in dead code";
static const char UNEXPLAINED[] = "all end or loop before they get to one";

// In the order of how well they explain.
typedef enum BarrierKind {
  BARRIER_NONE,
  BARRIER_BRANCH,
  BARRIER_CALL,
  BARRIER_LOOP,
  BARRIER_ASSUMPTION,
} BarrierKind;

typedef struct Barrier {
  BarrierKind kind;
  Location location;
  const Function *callee; // of BARRIER_CALL
} Barrier;

typedef struct Explainer {
  Coverage coverage;
  Map leads_to_property; // the blocks behind whose start a property lies
} Explainer;

// Leaks are also looked for where an assumption may end the execution. That is no reason to keep
// quiet about an assumption that ends them all.
static void leave_out_checks_of_assumptions(const Program *checked, bool *is_probed) {
  VECTOR_EACH(function, &checked->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      bool precedes_assumption = false;
      for (size_t position = (*block)->instructions.count; position-- > 0;) {
        const Instruction *instruction = &(*block)->instructions.items[position];
        bool checks_leak =
            instruction->kind == INSTRUCTION_ASSERT &&
            property_kind_is_leak(checked->properties.items[instruction->property].kind);
        if (!checks_leak) {
          precedes_assumption = instruction->kind == INSTRUCTION_ASSUME;
        } else if (precedes_assumption) {
          is_probed[instruction->property] = false;
        }
      }
    }
  }
}

// A check in a model that the simplifier settles, such as that stderr is a stream, is plainly true.
// That a run gets to it says nothing about the program. The caller frees the result.
static bool *find_telling_properties(const Program *checked, const Program *working) {
  bool *is_telling = memory_allocate(checked->properties.count, sizeof(bool));
  VECTOR_EACH(function, &checked->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT && !(*function)->serves) {
        is_telling[instruction->property] = true;
      }
    }
  }
  VECTOR_EACH(function, &working->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (instruction->kind == INSTRUCTION_ASSERT) {
        is_telling[instruction->property] = true;
      }
    }
  }
  return is_telling;
}

static bool has_telling_property(const Program *checked, const Program *working) {
  bool *is_telling = find_telling_properties(checked, working);
  bool has_one =
      checked->properties.count > 0 && memchr(is_telling, true, checked->properties.count);
  free(is_telling);
  return has_one;
}

Vacuity vacuity_decide(const Program *checked, const Program *working) {
  if (!has_telling_property(checked, working)) {
    return (Vacuity){.status = VACUITY_PROVED, .cause = NO_PROPERTY};
  }
  bool *is_probed = find_telling_properties(checked, working);
  leave_out_checks_of_assumptions(checked, is_probed);
  Program *probed = probes_insert(checked, is_probed);
  free(is_probed);
  InquiryBudget budget;
  inquiry_fill_budget(&budget, BUDGET_SCALE);
  Inquiry inquiry = inquiry_decide(probed, &budget);
  choices_free(&inquiry.choices);
  program_free(probed);
  if (inquiry.status == INQUIRY_PROVED) {
    return (Vacuity){.status = VACUITY_PROVED, .cause = UNEXPLAINED};
  }
  return (Vacuity){.status = inquiry.status == INQUIRY_OPEN ? VACUITY_UNKNOWN : VACUITY_REFUTED};
}

static bool is_marked(const Explainer *explainer, const Block *block) {
  return map_get(&explainer->leads_to_property, (uintptr_t)block) != 0;
}

// Within the function and its callees.
static bool leads_to_property(const Explainer *explainer, const Block *block, size_t position) {
  for (; position < block->instructions.count; position++) {
    const Instruction *instruction = &block->instructions.items[position];
    if (instruction->kind == INSTRUCTION_ASSERT ||
        (instruction->callee && is_marked(explainer, instruction->callee->blocks.items[0]))) {
      return true;
    }
  }
  for (unsigned side = 0; side < block_successor_count(block); side++) {
    if (is_marked(explainer, block->exit.successors[side])) {
      return true;
    }
  }
  return false;
}

static void mark_ways_to_properties(Explainer *explainer, const Program *checked) {
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    VECTOR_EACH(function, &checked->functions) {
      for (size_t index = (*function)->blocks.count; index-- > 0;) {
        const Block *block = (*function)->blocks.items[index];
        if (!is_marked(explainer, block) && leads_to_property(explainer, block, 0)) {
          map_put(&explainer->leads_to_property, (uintptr_t)block, 1);
          has_grown = true;
        }
      }
    }
  }
}

static bool is_ever_left(const Explainer *explainer, const Function *function, const Loop *loop) {
  for (uint32_t index = loop->head; index < loop->end; index++) {
    const Block *block = function->blocks.items[index];
    for (unsigned side = 0; side < block_successor_count(block); side++) {
      const Block *next = block->exit.successors[side];
      if (!loop_contains(loop, next) && coverage_has(&explainer->coverage, next, 0)) {
        return true;
      }
    }
  }
  return false;
}

static void prefer(Barrier *best, Barrier other) {
  if (other.kind > best->kind) {
    *best = other;
  }
}

// With `needs_property`, only a barrier before a property counts.
static void find_in_block(const Explainer *explainer, const Function *function, const Block *block,
                          bool needs_property, Barrier *best) {
  const Coverage *coverage = &explainer->coverage;
  size_t count = block->instructions.count;
  for (size_t position = 0; position < count && coverage_has(coverage, block, position);
       position++) {
    const Instruction *last = &block->instructions.items[position];
    if (!coverage_has(coverage, block, position + 1) &&
        (!needs_property || leads_to_property(explainer, block, position + 1))) {
      prefer(best, (Barrier){last->callee ? BARRIER_CALL : BARRIER_ASSUMPTION, last->location,
                             last->callee});
    }
  }
  if (!coverage_has(coverage, block, count)) {
    return;
  }
  const Loop *loop = block->loop == LOOP_NONE ? NULL : &function->loops.items[block->loop];
  for (unsigned side = 0; side < block_successor_count(block); side++) {
    const Block *next = block->exit.successors[side];
    bool is_barred = !coverage_has(coverage, next, 0) && is_marked(explainer, next);
    if (needs_property && !is_barred) {
      continue;
    }
    bool concerns_loop = loop && (!needs_property || !loop_contains(loop, next));
    if (concerns_loop && !is_ever_left(explainer, function, loop)) {
      prefer(best,
             (Barrier){BARRIER_LOOP, loop_mark(function, (uint32_t)block->loop)->keyword, NULL});
    } else if (needs_property) {
      prefer(best, (Barrier){BARRIER_BRANCH, block->exit.location, NULL});
    }
  }
}

static void find_in_function(const Explainer *explainer, const Function *function,
                             bool needs_property, Barrier *best) {
  for (size_t index = 0; !function->is_library && index < function->blocks.count; index++) {
    find_in_block(explainer, function, function->blocks.items[index], needs_property, best);
  }
}

// A call that never returns is explained by what is in the callee, if it does so for all callers.
static Barrier find_barrier(const Explainer *explainer, const Program *checked) {
  Barrier barrier = {0};
  VECTOR_EACH(function, &checked->functions) {
    find_in_function(explainer, *function, true, &barrier);
  }
  Barrier inner = barrier;
  for (size_t depth = 0; inner.kind == BARRIER_CALL && depth < checked->functions.count; depth++) {
    const Function *callee = inner.callee;
    inner = (Barrier){0};
    find_in_function(explainer, callee, false, &inner);
  }
  return inner.kind > BARRIER_CALL ? inner : barrier;
}

// Code behind a loop without an exit is dropped, and its properties with it.
static Vacuity explain_no_property(const Program *checked) {
  Vacuity vacuity = {.status = VACUITY_PROVED, .cause = NO_PROPERTY};
  VECTOR_EACH(function, &checked->functions) {
    VECTOR_EACH(loop, &(*function)->loops) {
      bool has_exit = (*function)->is_library;
      for (uint32_t index = loop->head; index < loop->end; index++) {
        const Block *block = (*function)->blocks.items[index];
        for (unsigned side = 0; side < block_successor_count(block); side++) {
          has_exit |= !loop_contains(loop, block->exit.successors[side]);
        }
      }
      if (!has_exit) {
        vacuity.cause = "this loop never ends, and there is none in it or before it";
        vacuity.location = (*function)->blocks.items[loop->head]->mark->keyword;
        return vacuity;
      }
    }
  }
  return vacuity;
}

static const char *describe(Arena *arena, Barrier barrier) {
  switch (barrier.kind) {
  case BARRIER_BRANCH:
    return "this condition never lets one through";
  case BARRIER_CALL:
    return arena_format(arena, "this call of %s never returns", barrier.callee->name);
  case BARRIER_LOOP:
    return "this loop never ends";
  case BARRIER_ASSUMPTION:
    return "this assumption never holds";
  case BARRIER_NONE:
    break;
  }
  return UNEXPLAINED;
}

Vacuity vacuity_explain(Arena *arena, const Program *checked, const Program *working) {
  if (!has_telling_property(checked, working)) {
    return explain_no_property(checked);
  }
  Explainer explainer = {.coverage = coverage_explore(checked)};
  mark_ways_to_properties(&explainer, checked);
  Barrier barrier = find_barrier(&explainer, checked);
  const char *cause = describe(arena, barrier);
  if (barrier.kind != BARRIER_NONE && !explainer.coverage.is_complete) {
    cause = arena_format(arena, "%s in the runs that were tried", cause);
  }
  map_free(&explainer.leads_to_property);
  coverage_free(&explainer.coverage);
  return (Vacuity){VACUITY_PROVED, cause, barrier.location};
}
