// Liveness for 64 variables at a time, spreading backwards from their uses. Each group visits only
// the stretch of blocks where it is live, and keeps only the places where its set changes.
//
// The blocks of a loop all reach each other. So if it does not mention the group, they all have the
// same set, and its head stands for them: a deep nest inside a counter's loop costs one visit.
#include "ir/liveness.h"

#include "ir/edit.h"
#include "ir/predecessors.h"
#include "support/memory.h"

enum {
  GROUP_SIZE = 64,
};

// What one block does with the variables of one group.
typedef struct Mention {
  uint32_t block;
  uint64_t used; // before they are defined
  uint64_t defined;
} Mention;

// The variables that are live from this block up to that of the next run.
typedef struct Run {
  uint32_t block;
  uint64_t live;
} Run;

typedef struct Group {
  VECTOR(Mention) mentions;
  VECTOR(Run) runs;
} Group;

struct Liveness {
  const Function *function;
  Group *groups;
  size_t local_count;
  uint32_t block; // being scanned
};

// By block; all clear between groups.
typedef struct Workspace {
  const Function *function;
  Predecessors predecessors;
  uint64_t *live;
  uint64_t *defined;
  bool *has_grown;
  const Loop **passed; // at the first and the last block of a loop that its head stands for
} Workspace;

static size_t group_count(const Liveness *liveness) {
  return (liveness->local_count + GROUP_SIZE - 1) / GROUP_SIZE;
}

static uint64_t bit_of(uint32_t slot) {
  return (uint64_t)1 << slot % GROUP_SIZE;
}

static Mention *mention_of(Liveness *liveness, const Variable *variable) {
  Group *group = &liveness->groups[variable->slot / GROUP_SIZE];
  if (group->mentions.count == 0 || VECTOR_LAST(&group->mentions).block != liveness->block) {
    VECTOR_PUSH(&group->mentions, (Mention){.block = liveness->block});
  }
  return &VECTOR_LAST(&group->mentions);
}

static void note_use(void *liveness, const Expression *node) {
  if ((node->kind == OPERATOR_VARIABLE || node->kind == OPERATOR_ADDRESS) &&
      node->variable->owner) {
    Mention *mention = mention_of(liveness, node->variable);
    mention->used |= bit_of(node->variable->slot) & ~mention->defined;
  }
}

static void scan_block(Liveness *liveness, const Block *block) {
  liveness->block = block->index;
  VECTOR_EACH(instruction, &block->instructions) {
    edit_visit_instruction(instruction, note_use, liveness);
    const Variable *target = instruction->target;
    if (target && target->owner && instruction->kind != INSTRUCTION_DEAD) {
      mention_of(liveness, target)->defined |= bit_of(target->slot);
    }
  }
  if (block->exit.value) {
    expression_visit(block->exit.value, note_use, liveness);
  }
}

typedef struct Stretch {
  uint32_t first;
  uint32_t end;
} Stretch;

static void extend(Stretch *stretch, uint32_t block) {
  stretch->first = block < stretch->first ? block : stretch->first;
  stretch->end = block >= stretch->end ? block + 1 : stretch->end;
}

static bool mentions_within(const Group *group, const Loop *loop) {
  size_t low = 0;
  size_t high = group->mentions.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (group->mentions.items[middle].block < loop->head) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low < group->mentions.count && group->mentions.items[low].block < loop->end;
}

// The block that stands for `source`, which has an edge to `target`.
static uint32_t stand_in(Workspace *work, const Group *group, uint32_t source, uint32_t target) {
  const Function *function = work->function;
  const Loop *largest = NULL;
  for (int32_t index = function->blocks.items[source]->loop; index != LOOP_NONE;) {
    const Loop *loop = &function->loops.items[index];
    // The search is inside a loop only if that one is not passed over.
    bool holds_target = loop->head < target && target < loop->end;
    if (holds_target || mentions_within(group, loop)) {
      break;
    }
    largest = loop->has_side_entry ? largest : loop;
    index = loop->parent;
  }
  if (!largest) {
    return source;
  }
  work->passed[largest->head] = work->passed[largest->end - 1] = largest;
  return largest->head;
}

// One pass from the last grown block to the first. Returns those that grew over a back edge.
static Stretch sweep(Workspace *work, const Group *group, Stretch grown, Stretch *touched) {
  Stretch later = {UINT32_MAX, 0};
  for (uint32_t block = grown.end; block-- > grown.first;) {
    if (work->passed[block]) {
      block = work->passed[block]->head;
    }
    if (!work->has_grown[block]) {
      continue;
    }
    work->has_grown[block] = false;
    extend(touched, block);
    extend(touched, work->passed[block] ? work->passed[block]->end - 1 : block);
    for (uint32_t i = 0; i < predecessors_count(&work->predecessors, block); i++) {
      uint32_t source =
          stand_in(work, group, predecessors_at(&work->predecessors, block, i), block);
      uint64_t added = work->live[block] & ~work->defined[source] & ~work->live[source];
      if (added) {
        work->live[source] |= added;
        work->has_grown[source] = true;
        extend(source < block ? &grown : &later, source);
      }
    }
  }
  return later;
}

static void solve_group(Workspace *work, Group *group) {
  Stretch grown = {UINT32_MAX, 0};
  VECTOR_EACH(mention, &group->mentions) {
    work->defined[mention->block] = mention->defined;
    if (mention->used) {
      work->live[mention->block] = mention->used;
      work->has_grown[mention->block] = true;
      extend(&grown, mention->block);
    }
  }
  Stretch touched = grown;
  while (grown.end > 0) {
    grown = sweep(work, group, grown, &touched);
  }
  uint64_t previous = 0;
  for (uint32_t block = touched.first; block <= touched.end; block++) {
    if (work->live[block] != previous) {
      previous = work->live[block];
      VECTOR_PUSH(&group->runs, (Run){block, previous});
    }
    work->live[block] = 0;
    if (work->passed[block]) {
      uint32_t last = work->passed[block]->end - 1;
      work->passed[block] = work->passed[last] = NULL;
      block = last;
    }
  }
  VECTOR_EACH(mention, &group->mentions) {
    work->defined[mention->block] = 0;
  }
  VECTOR_FREE(&group->mentions);
}

Liveness *liveness_compute(const Function *function) {
  Liveness *liveness = memory_allocate(1, sizeof(Liveness));
  liveness->function = function;
  liveness->local_count = function->locals.count;
  liveness->groups = memory_allocate(group_count(liveness), sizeof(Group));
  VECTOR_EACH(block, &function->blocks) {
    scan_block(liveness, *block);
  }
  size_t count = function->blocks.count + 1;
  Workspace work = {.function = function,
                    .predecessors = predecessors_compute(function),
                    .live = memory_allocate(count, sizeof(uint64_t)),
                    .defined = memory_allocate(count, sizeof(uint64_t)),
                    .has_grown = memory_allocate(count, sizeof(bool)),
                    .passed = memory_allocate(count, sizeof(Loop *))};
  for (size_t i = 0; i < group_count(liveness); i++) {
    solve_group(&work, &liveness->groups[i]);
  }
  predecessors_free(&work.predecessors);
  free(work.live);
  free(work.defined);
  free(work.has_grown);
  free(work.passed);
  return liveness;
}

void liveness_free(Liveness *liveness) {
  if (liveness) {
    for (size_t i = 0; i < group_count(liveness); i++) {
      VECTOR_FREE(&liveness->groups[i].runs);
    }
    free(liveness->groups);
    free(liveness);
  }
}

static uint64_t live_at(const Group *group, uint32_t block) {
  size_t low = 0;
  size_t high = group->runs.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (group->runs.items[middle].block <= block) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low > 0 ? group->runs.items[low - 1].live : 0;
}

static bool slot_is_live(const Liveness *liveness, uint32_t block, uint32_t slot) {
  return live_at(&liveness->groups[slot / GROUP_SIZE], block) & bit_of(slot);
}

void liveness_add_live(const Liveness *liveness, const Block *block, uint64_t *words) {
  for (size_t i = 0; i < group_count(liveness); i++) {
    words[i] |= live_at(&liveness->groups[i], block->index);
  }
}

bool liveness_is_live(const Liveness *liveness, const Block *block, const Variable *variable) {
  if (!variable->owner || variable->in_memory) {
    return true;
  }
  return variable->owner == liveness->function && variable->slot < liveness->local_count &&
         slot_is_live(liveness, block->index, variable->slot);
}

const Variable *liveness_undeclared_local(const Liveness *liveness) {
  for (uint32_t slot = liveness->function->parameter_count; slot < liveness->local_count; slot++) {
    if (slot_is_live(liveness, 0, slot)) {
      return liveness->function->locals.items[slot];
    }
  }
  return NULL;
}
