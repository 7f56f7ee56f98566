// The queue of states, the set of those seen, and the way back from a state to the start.
#include "techniques/exhaust/explorer.h"

#include "support/memory.h"

#include <string.h>

enum {
  FIRST_CAPACITY = 256,
  MOST_OBJECTS_AT_FORK = 400,
  MOST_STATES = 3 << 19,
  LARGEST_QUEUE = 24 << 20,
  MOST_DECISIONS = 1 << 27,
  LOOP_CHECKPOINT_WORK = 64,
  LONGEST_QUIET_BITS = 20,
  WORK_PER_STATE = 64,
  WORK_BETWEEN_POLLS = 1 << 16,
  LONGEST_TRACE_WORK = 1 << 27,
};

void explorer_initialise(Explorer *explorer, const Program *program, Tracking *precision,
                         uint64_t widest_split) {
  *explorer = (Explorer){0};
  walker_initialise(&explorer->walker, program);
  explorer->walker.precision = precision;
  explorer->walker.widest_split = widest_split;
  explorer_restart(explorer);
}

void explorer_free(Explorer *explorer) {
  walker_free(&explorer->walker);
  snapshot_free(&explorer->snapshot);
  VECTOR_FREE(&explorer->nodes);
  VECTOR_FREE(&explorer->decisions);
  VECTOR_FREE(&explorer->queue);
  VECTOR_FREE(&explorer->path);
  free(explorer->seen);
}

void explorer_restart(Explorer *explorer) {
  free(explorer->seen);
  explorer->seen = memory_allocate(FIRST_CAPACITY, sizeof(Fingerprint));
  explorer->seen_capacity = FIRST_CAPACITY;
  explorer->nodes.count = explorer->decisions.count = explorer->queue.count = 0;
  explorer->queue_start = explorer->current = explorer->decision_count = 0;
  explorer->is_mid_path = explorer->has_begun = false;
  VECTOR_PUSH(&explorer->nodes, (ExploredState){0});
  region_drop_images(&explorer->walker);
  if (explorer->walker.precision) {
    precision_start_round(explorer->walker.precision);
  }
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
  const Walker *walker = &explorer->walker;
  for (size_t index = 0; index < walker->decided; index++) {
    if (explorer->decision_count % 8 == 0) {
      VECTOR_PUSH(&explorer->decisions, 0);
    }
    VECTOR_LAST(&explorer->decisions) |= walker->decisions.items[index]
                                         << explorer->decision_count++ % 8;
  }
  const ByteList *bytes = &explorer->snapshot.bytes;
  uint32_t quiet = walker->decided > 0 ? 0 : explorer->nodes.items[explorer->current].quiet + 1;
  VECTOR_PUSH(&explorer->nodes, (ExploredState){explorer->current, explorer->decision_count,
                                                (uint32_t)bytes->count, quiet});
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
  const ExploredState *node = &explorer->nodes.items[explorer->current];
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

static ExploreStop reach_checkpoint(Explorer *explorer) {
  Walker *walker = &explorer->walker;
  snapshot_take(&explorer->snapshot, walker);
  if (!is_new(explorer, fingerprint_of(&explorer->snapshot.bytes))) {
    return EXPLORE_PAUSED;
  }
  add_node(explorer);
  // A heap or a stack that is this large and still forks is most likely growing without bound.
  bool is_growing = walker->decided > 0 &&
                    explorer->snapshot.regions.count + walker->calls.count > MOST_OBJECTS_AT_FORK;
  if (is_growing || explorer->nodes.count >= MOST_STATES ||
      explorer->decision_count > MOST_DECISIONS ||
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

ExploreStop explorer_run(Explorer *explorer, uint64_t work) {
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

static void add_decisions_of(const Explorer *explorer, uint32_t node, Walker *walker) {
  const ExploredState *nodes = explorer->nodes.items;
  for (uint32_t bit = nodes[node - 1].decisions_end; bit < nodes[node].decisions_end; bit++) {
    VECTOR_PUSH(&walker->decisions, explorer->decisions.items[bit / 8] >> bit % 8 & 1);
  }
}

// WALK_PAUSED if that takes too long. A forced path also stops after its last branch.
static WalkStop walk(Walker *walker, Deadline deadline) {
  uint64_t end = walker->work + LONGEST_TRACE_WORK;
  WalkStop stop = walker_run(walker, WORK_BETWEEN_POLLS);
  while (stop == WALK_PAUSED && walker->work < end &&
         !deadline_passed_after(deadline, (Work)EXPLORER_WORK_PER_UNIT * WORK_BETWEEN_POLLS)) {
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
      snapshot_take(&explorer->snapshot, walker);
      snapshot_restore(walker, explorer->snapshot.bytes.items, explorer->snapshot.bytes.count);
    }
  }
  set_decisions(walker, &explorer->path);
  is_complete = is_complete && is_at_end(walk(walker, deadline));
  walker->is_traced = false;
  return is_complete;
}

static bool force_path(Walker *walker, Deadline deadline, Choices *choices) {
  Tracking *precision = walker->precision;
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
