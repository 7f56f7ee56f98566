// The queue of states, the set of those seen, and the way back from a state to the start.
#include "ir/concrete/explore/explorer.h"

#include "ir/concrete/explore/shape/summary.h"
#include "support/memory.h"

#include <string.h>

enum {
  FIRST_CAPACITY = 256,
  FEW_HEAP_OBJECTS = 6,
  MANY_HEAP_OBJECTS = 96,
  MOST_STATES = 3 << 19,
  LARGEST_QUEUE = 24 << 20,
  MOST_DECISIONS = 1 << 27,
  LOOP_CHECKPOINT_WORK = 64,
  LONGEST_QUIET_BITS = 20,
  WORK_PER_STATE = 64,
  WORK_BETWEEN_POLLS = 1 << 16,
  LONGEST_TRACE_WORK = 1 << 27,
};

void explorer_initialise(Explorer *explorer, const Program *program, Precision *precision,
                         uint64_t widest_split) {
  *explorer = (Explorer){.most_unfolded = FEW_HEAP_OBJECTS};
  walker_initialise(&explorer->walker, program);
  explorer->walker.precision = precision;
  explorer->walker.widest_split = widest_split;
  explorer_restart(explorer);
}

void explorer_free(Explorer *explorer) {
  walker_free(&explorer->walker);
  snapshot_free(&explorer->snapshot);
  grammar_free(&explorer->grammar);
  VECTOR_FREE(&explorer->nodes);
  VECTOR_FREE(&explorer->decisions);
  VECTOR_FREE(&explorer->queue);
  VECTOR_FREE(&explorer->path);
  free(explorer->seen);
}

static void start_round(Explorer *explorer) {
  grammar_start_round(&explorer->grammar);
  free(explorer->seen);
  explorer->seen = memory_allocate(FIRST_CAPACITY, sizeof(Fingerprint));
  explorer->seen_capacity = FIRST_CAPACITY;
  explorer->nodes.count = explorer->decisions.count = explorer->queue.count = 0;
  explorer->queue_start = explorer->current = explorer->decision_count = 0;
  explorer->is_mid_path = explorer->has_begun = false;
  VECTOR_PUSH(&explorer->nodes, (Node){0});
  region_drop_images(&explorer->walker);
  if (explorer->walker.precision) {
    precision_start_round(explorer->walker.precision);
  }
}

void explorer_restart(Explorer *explorer) {
  grammar_free(&explorer->grammar);
  start_round(explorer);
}

bool explorer_fold_less(Explorer *explorer) {
  if (!explorer->walker.grammar || explorer->most_unfolded == MANY_HEAP_OBJECTS) {
    return false;
  }
  explorer->most_unfolded = MANY_HEAP_OBJECTS;
  explorer->walker.grammar = NULL;
  explorer->walker.is_lost = false;
  return true;
}

// Each step is a bijection of the 128 bits, and mixes all of them. Zero marks a free slot.
static Fingerprint fingerprint_of(const ByteList *bytes) {
  uint64_t first = hash_mix(bytes->count);
  uint64_t second = ~first;
  for (size_t position = 0; position < bytes->count + 2 * sizeof(first);
       position += sizeof(first)) {
    uint64_t word = 0;
    if (position + sizeof(word) <= bytes->count) {
      memcpy(&word, &bytes->items[position], sizeof(word));
    } else if (position < bytes->count) {
      memcpy(&word, &bytes->items[position], bytes->count - position);
    }
    first = hash_mix(first ^ word) + second;
    second = hash_mix(second + first);
  }
  return (Fingerprint){{first, second | 1}};
}

static bool insert(Fingerprint *table, size_t capacity, Fingerprint added) {
  size_t slot = added.halves[0] & (capacity - 1);
  for (; table[slot].halves[1] != 0; slot = (slot + 1) & (capacity - 1)) {
    if (table[slot].halves[0] == added.halves[0] && table[slot].halves[1] == added.halves[1]) {
      return false;
    }
  }
  table[slot] = added;
  return true;
}

static bool is_new(Explorer *explorer, Fingerprint fingerprint) {
  if (4 * explorer->nodes.count > 3 * explorer->seen_capacity) {
    Fingerprint *larger = memory_allocate(2 * explorer->seen_capacity, sizeof(Fingerprint));
    for (size_t slot = 0; slot < explorer->seen_capacity; slot++) {
      if (explorer->seen[slot].halves[1] != 0) {
        insert(larger, 2 * explorer->seen_capacity, explorer->seen[slot]);
      }
    }
    free(explorer->seen);
    explorer->seen = larger;
    explorer->seen_capacity *= 2;
  }
  return insert(explorer->seen, explorer->seen_capacity, fingerprint);
}

static void append(ByteList *list, const uint8_t *bytes, size_t count) {
  if (count > 0) {
    VECTOR_RESERVE(list, list->count + count);
    memcpy(&list->items[list->count], bytes, count);
    list->count += count;
  }
}

static void add_node(Explorer *explorer) {
  VECTOR_EACH(decision, &explorer->path) {
    if (explorer->decision_count % 8 == 0) {
      VECTOR_PUSH(&explorer->decisions, 0);
    }
    VECTOR_LAST(&explorer->decisions) |= *decision << explorer->decision_count++ % 8;
  }
  const ByteList *bytes = &explorer->snapshot.bytes;
  uint32_t quiet =
      explorer->path.count > 0 ? 0 : explorer->nodes.items[explorer->current].quiet + 1;
  VECTOR_PUSH(&explorer->nodes,
              (Node){explorer->current, explorer->decision_count, (uint32_t)bytes->count, quiet});
  append(&explorer->queue, bytes->items, bytes->count);
}

static void set_decisions(Walker *walker, const ByteList *path) {
  walker->decisions.count = 0;
  VECTOR_EACH(decision, path) {
    VECTOR_PUSH(&walker->decisions, *decision);
  }
}

// A path that does not fork takes checkpoints ever more rarely, but still finds its cycle: from
// some point on, the interval is fixed.
static void begin_path(Explorer *explorer) {
  Walker *walker = &explorer->walker;
  const Node *node = &explorer->nodes.items[explorer->current];
  if (explorer->current == 0) {
    walker_start(walker);
  } else {
    snapshot_restore(walker, &explorer->queue.items[explorer->queue_start], node->length);
  }
  set_decisions(walker, &explorer->path);
  unsigned patience = node->quiet / 8 < LONGEST_QUIET_BITS ? node->quiet / 8 : LONGEST_QUIET_BITS;
  uint64_t interval = ((uint64_t)LOOP_CHECKPOINT_WORK << patience) + 2 * (uint64_t)node->length;
  walker->loop_checkpoint_due = walker->precision || node->quiet == 0 ? 0 : walker->work + interval;
  walker->takes_checkpoints = true;
  walker->work += WORK_PER_STATE;
  explorer->is_mid_path = explorer->has_begun = true;
}

// Moves on to the next path from the current node, or else to the next node.
static bool advance(Explorer *explorer) {
  ByteList *path = &explorer->path;
  if (!explorer->has_begun) {
    path->count = 0;
    return true;
  }
  while (path->count > 0 && VECTOR_LAST(path) == 1) {
    path->count--;
  }
  if (path->count > 0) {
    VECTOR_LAST(path) = 1;
    return true;
  }
  ByteList *queue = &explorer->queue;
  explorer->queue_start += explorer->nodes.items[explorer->current].length;
  if (explorer->queue_start > queue->count / 2) {
    queue->count -= explorer->queue_start;
    memmove(queue->items, &queue->items[explorer->queue_start], queue->count);
    explorer->queue_start = 0;
  }
  return ++explorer->current < explorer->nodes.count;
}

// The heap is folded in the state that a first snapshot gives, as that has forgotten what it may.
static void take_snapshot(Explorer *explorer) {
  Walker *walker = &explorer->walker;
  Snapshot *snapshot = &explorer->snapshot;
  snapshot_take(snapshot, walker);
  if (walker->grammar && snapshot->heap_count > 1) {
    walker->is_lost |= snapshot->heap_count > MANY_HEAP_OBJECTS;
    if (!walker->is_lost) {
      snapshot_restore(walker, snapshot->bytes.items, snapshot->bytes.count);
      summary_fold_heap(walker, snapshot->references.items);
      snapshot_take(snapshot, walker);
    }
  } else if (walker->precision && snapshot->heap_count > explorer->most_unfolded) {
    walker->grammar = &explorer->grammar;
    walker->precision->has_changed = true;
  }
}

static ExploreStop reach_checkpoint(Explorer *explorer) {
  Walker *walker = &explorer->walker;
  take_snapshot(explorer);
  if (walker->is_lost) {
    return EXPLORE_TOO_LARGE;
  }
  if (!is_new(explorer, fingerprint_of(&explorer->snapshot.bytes))) {
    return EXPLORE_PAUSED;
  }
  add_node(explorer);
  if (explorer->nodes.count >= MOST_STATES || explorer->decision_count > MOST_DECISIONS ||
      explorer->queue.count - explorer->queue_start > LARGEST_QUEUE) {
    return EXPLORE_TOO_LARGE;
  }
  // An execution that never ends meets no check for leaks, but it passes here again and again.
  return explorer->snapshot.has_lost_heap && walker->code.program->tracks_leaks ? EXPLORE_LEAKED
                                                                                : EXPLORE_PAUSED;
}

static ExploreStop end_path(Explorer *explorer, WalkStop stop) {
  const Walker *walker = &explorer->walker;
  explorer->is_mid_path = false;
  explorer->has_forked |= walker->decided > 0;
  explorer->path.count = 0;
  append(&explorer->path, walker->decisions.items, walker->decided);
  switch (stop) {
  case WALK_CHECKPOINT:
    return reach_checkpoint(explorer);
  case WALK_VIOLATED:
    return EXPLORE_VIOLATED;
  case WALK_UNSUPPORTED:
    return EXPLORE_UNSUPPORTED;
  case WALK_TOO_LARGE:
    return EXPLORE_TOO_LARGE;
  case WALK_PAUSED:
  case WALK_ENDED:
    break;
  }
  return EXPLORE_PAUSED;
}

static ExploreStop run_round(Explorer *explorer, uint64_t work) {
  Walker *walker = &explorer->walker;
  uint64_t end = walker->work + work;
  while (walker->work < end && !(walker->precision && walker->precision->has_changed)) {
    if (!explorer->is_mid_path) {
      if (!advance(explorer)) {
        return EXPLORE_COMPLETE;
      }
      begin_path(explorer);
    }
    WalkStop stop = walker_run(walker, WORK_BETWEEN_POLLS);
    ExploreStop result = stop == WALK_PAUSED ? EXPLORE_PAUSED : end_path(explorer, stop);
    if (result != EXPLORE_PAUSED) {
      return result;
    }
  }
  return EXPLORE_PAUSED;
}

// While the grammar grows, a round is not complete, and its paths cannot be followed again.
ExploreStop explorer_run(Explorer *explorer, uint64_t work) {
  ExploreStop stop = run_round(explorer, work);
  if (explorer->grammar.is_stale && stop != EXPLORE_PAUSED && stop != EXPLORE_TOO_LARGE &&
      !explorer->walker.precision->has_changed) {
    start_round(explorer);
    return EXPLORE_PAUSED;
  }
  return explorer->walker.precision && explorer->walker.precision->has_changed ? EXPLORE_PAUSED
                                                                               : stop;
}

static void add_decisions_of(const Explorer *explorer, uint32_t node, Walker *walker) {
  const Node *nodes = explorer->nodes.items;
  for (uint32_t bit = nodes[node - 1].decisions_end; bit < nodes[node].decisions_end; bit++) {
    VECTOR_PUSH(&walker->decisions, explorer->decisions.items[bit / 8] >> bit % 8 & 1);
  }
}

// WALK_PAUSED if that takes too long. A forced path also stops after its last branch.
static WalkStop walk(Walker *walker, Deadline deadline) {
  uint64_t end = walker->work + LONGEST_TRACE_WORK;
  WalkStop stop = walker_run(walker, WORK_BETWEEN_POLLS);
  while (stop == WALK_PAUSED && walker->work < end && !deadline_passed(deadline)) {
    stop = walker_run(walker, WORK_BETWEEN_POLLS);
  }
  return stop;
}

static bool is_at_end(WalkStop stop) {
  return stop != WALK_PAUSED && stop != WALK_TOO_LARGE;
}

// Without checkpoints, the symbols of the inputs stay the same from the start to the end.
static bool record_path(Walker *walker, Deadline deadline, Choices *choices) {
  Recorder recorder;
  recorder_start(&recorder, walker->code.program->site_count);
  walker->recorder = &recorder;
  walker->takes_checkpoints = false;
  walker_start(walker);
  bool is_complete = is_at_end(walk(walker, deadline));
  *choices = walker_finish_recording(walker);
  return is_complete;
}

// Takes the abstract path again, forgetting as before, to learn how each branch went.
static bool trace_outcomes(Explorer *explorer, const IndexList *ancestry, Deadline deadline) {
  Walker *walker = &explorer->walker;
  walker->outcomes.count = 0;
  walker->is_traced = true;
  walker_start(walker);
  bool is_complete = true;
  for (size_t index = ancestry->count; is_complete && index-- > 0;) {
    walker->decisions.count = 0;
    add_decisions_of(explorer, ancestry->items[index], walker);
    is_complete = walk(walker, deadline) == WALK_CHECKPOINT;
    if (is_complete) {
      take_snapshot(explorer);
      snapshot_restore(walker, explorer->snapshot.bytes.items, explorer->snapshot.bytes.count);
    }
  }
  set_decisions(walker, &explorer->path);
  is_complete = is_complete && is_at_end(walk(walker, deadline));
  walker->is_traced = false;
  return is_complete;
}

static bool force_path(Walker *walker, Deadline deadline, Choices *choices) {
  Precision *precision = walker->precision;
  walker->precision = NULL;
  region_drop_images(walker);
  walker->is_forced = true;
  walker->branch_count = walker->steps.count = 0;
  bool is_complete = record_path(walker, deadline, choices);
  walker->is_forced = false;
  walker->precision = precision;
  region_drop_images(walker);
  return is_complete;
}

bool explorer_trace(Explorer *explorer, Deadline deadline, Choices *choices) {
  Walker *walker = &explorer->walker;
  IndexList ancestry = {0};
  for (uint32_t node = explorer->current; node != 0; node = explorer->nodes.items[node].parent) {
    VECTOR_PUSH(&ancestry, node);
  }
  *choices = (Choices){0};
  bool is_complete = false;
  if (walker->precision) {
    is_complete =
        trace_outcomes(explorer, &ancestry, deadline) && force_path(walker, deadline, choices);
  } else {
    walker->decisions.count = 0;
    for (size_t index = ancestry.count; index-- > 0;) {
      add_decisions_of(explorer, ancestry.items[index], walker);
    }
    VECTOR_EACH(decision, &explorer->path) {
      VECTOR_PUSH(&walker->decisions, *decision);
    }
    is_complete = record_path(walker, deadline, choices);
  }
  VECTOR_FREE(&ancestry);
  if (!is_complete) {
    choices_free(choices);
  }
  return is_complete;
}
