// States as tries with reference counts. Slot 0 is at the root, and the digits of any other slot,
// lowest first, lead to its node. A missing node, like one without an interval, knows nothing.
#include "analysis/intervals/state.h"

#include "support/memory.h"

enum {
  FANOUT = 4,
};

typedef struct StateNode {
  Interval interval;
  struct StateNode *children[FANOUT];
  uint32_t references;
  bool has_interval;
} StateNode;

// Where a node is: its slot, and how far apart the slots of its children are.
typedef struct Place {
  Dimension dimension;
  uint32_t stride;
} Place;

typedef struct Joining {
  Widener *widen; // or NULL
  const void *context;
} Joining;

static Place root_place(unsigned kind) {
  return (Place){{(DimensionKind)kind, 0}, 1};
}

static Place child_place(Place place, unsigned child) {
  place.dimension.slot += place.stride * (child + 1);
  place.stride *= FANOUT;
  return place;
}

static StateNode *retain(StateNode *node) {
  if (node) {
    node->references++;
  }
  return node;
}

static void release(StateNode *node) {
  if (node && --node->references == 0) {
    for (unsigned i = 0; i < FANOUT; i++) {
      release(node->children[i]);
    }
    free(node);
  }
}

IntervalState state_copy(const IntervalState *state) {
  for (unsigned i = 0; i < DIMENSION_KIND_COUNT; i++) {
    retain(state->trees[i]);
  }
  return *state;
}

void state_free(IntervalState *state) {
  for (unsigned i = 0; i < DIMENSION_KIND_COUNT; i++) {
    release(state->trees[i]);
  }
  *state = (IntervalState){0};
}

void state_replace(IntervalState *state, IntervalState replacement) {
  state_free(state);
  *state = replacement;
}

Interval state_get(const IntervalState *state, Dimension dimension, Type type) {
  if (!state->is_reachable) {
    return interval_empty(type);
  }
  const StateNode *node = state->trees[dimension.kind];
  for (uint32_t slot = dimension.slot; node && slot > 0; slot = (slot - 1) / FANOUT) {
    node = node->children[(slot - 1) % FANOUT];
  }
  return node && node->has_interval ? node->interval : interval_top(type);
}

// The node at `link`, copied first if it is shared.
static StateNode *own(StateNode **link) {
  StateNode *shared = *link;
  if (shared && shared->references == 1) {
    return shared;
  }
  StateNode *node =
      shared ? memory_duplicate(shared, 1, sizeof(*node)) : memory_allocate(1, sizeof(*node));
  node->references = 1;
  for (unsigned i = 0; i < FANOUT; i++) {
    retain(node->children[i]);
  }
  release(shared);
  *link = node;
  return node;
}

void state_put(IntervalState *state, Dimension dimension, Interval interval) {
  if (interval_is_empty(interval)) {
    state_free(state);
  }
  if (!state->is_reachable ||
      interval_equal(interval, state_get(state, dimension, interval.type))) {
    return;
  }
  StateNode *node = own(&state->trees[dimension.kind]);
  for (uint32_t slot = dimension.slot; slot > 0; slot = (slot - 1) / FANOUT) {
    node = own(&node->children[(slot - 1) % FANOUT]);
  }
  node->interval = interval;
  node->has_interval = !interval_is_top(interval);
}

Interval state_value(const IntervalState *state, const Variable *variable) {
  return state_get(state, dimension_of(variable), variable->type);
}

void state_narrow(IntervalState *state, const Variable *variable, Interval interval) {
  state_put(state, dimension_of(variable), interval_meet(state_value(state, variable), interval));
}

void state_keep_globals(IntervalState *state) {
  release(state->trees[DIMENSION_LOCAL]);
  release(state->trees[DIMENSION_RELATION]);
  state->trees[DIMENSION_LOCAL] = state->trees[DIMENSION_RELATION] = NULL;
}

static bool node_includes(const StateNode *outer, const StateNode *inner) {
  if (!outer || outer == inner) {
    return true;
  }
  if (outer->has_interval &&
      !(inner && inner->has_interval && interval_includes(outer->interval, inner->interval))) {
    return false;
  }
  for (unsigned i = 0; i < FANOUT; i++) {
    if (!node_includes(outer->children[i], inner ? inner->children[i] : NULL)) {
      return false;
    }
  }
  return true;
}

bool state_includes(const IntervalState *outer, const IntervalState *inner) {
  if (!inner->is_reachable || !outer->is_reachable) {
    return !inner->is_reachable;
  }
  for (unsigned i = 0; i < DIMENSION_KIND_COUNT; i++) {
    if (!node_includes(outer->trees[i], inner->trees[i])) {
      return false;
    }
  }
  return true;
}

static bool same_contents(const StateNode *left, const StateNode *right) {
  for (unsigned i = 0; i < FANOUT; i++) {
    if (left->children[i] != right->children[i]) {
      return false;
    }
  }
  return left->has_interval == right->has_interval &&
         (!left->has_interval || interval_equal(left->interval, right->interval));
}

// A node with the contents of `draft`, which owns its children. Reuses one of the two if it can.
static StateNode *share(StateNode *draft, StateNode *first, StateNode *second) {
  if (same_contents(draft, &(StateNode){0})) {
    return NULL;
  }
  StateNode *equal = same_contents(draft, first) ? first : second;
  if (!same_contents(draft, equal)) {
    draft->references = 1;
    return memory_duplicate(draft, 1, sizeof(*draft));
  }
  for (unsigned i = 0; i < FANOUT; i++) {
    release(draft->children[i]);
  }
  return retain(equal);
}

static StateNode *join_nodes(StateNode *left, StateNode *right, Place place,
                             const Joining *joining) {
  if (!left || !right || left == right) {
    return left == right ? retain(left) : NULL;
  }
  StateNode draft = {0};
  if (left->has_interval && right->has_interval) {
    draft.interval = left->interval;
    if (!interval_includes(left->interval, right->interval)) {
      draft.interval = interval_join(left->interval, right->interval);
      if (joining->widen) {
        draft.interval =
            joining->widen(joining->context, place.dimension, left->interval, draft.interval);
      }
    }
    draft.has_interval = !interval_is_top(draft.interval);
  }
  for (unsigned i = 0; i < FANOUT; i++) {
    draft.children[i] =
        join_nodes(left->children[i], right->children[i], child_place(place, i), joining);
  }
  return share(&draft, left, right);
}

void state_widen(IntervalState *state, const IntervalState *other, Widener *widen,
                 const void *context) {
  if (!state->is_reachable) {
    *state = state_copy(other);
  } else if (other->is_reachable) {
    IntervalState joined = state_top();
    for (unsigned i = 0; i < DIMENSION_KIND_COUNT; i++) {
      joined.trees[i] =
          join_nodes(state->trees[i], other->trees[i], root_place(i), &(Joining){widen, context});
    }
    state_replace(state, joined);
  }
}

void state_join(IntervalState *state, const IntervalState *other) {
  state_widen(state, other, NULL, NULL);
}

static StateNode *meet_nodes(StateNode *left, StateNode *right, bool *is_reachable) {
  if (!left || !right || left == right) {
    return retain(left ? left : right);
  }
  StateNode draft = left->has_interval ? *left : *right;
  if (left->has_interval && right->has_interval) {
    draft.interval = interval_meet(left->interval, right->interval);
    *is_reachable &= !interval_is_empty(draft.interval);
  }
  for (unsigned i = 0; i < FANOUT; i++) {
    draft.children[i] = meet_nodes(left->children[i], right->children[i], is_reachable);
  }
  return share(&draft, right, left);
}

void state_meet(IntervalState *state, const IntervalState *other) {
  IntervalState common = {.is_reachable = state->is_reachable && other->is_reachable};
  for (unsigned i = 0; i < DIMENSION_KIND_COUNT && common.is_reachable; i++) {
    common.trees[i] = meet_nodes(state->trees[i], other->trees[i], &common.is_reachable);
  }
  if (!common.is_reachable) {
    state_free(&common);
  }
  state_replace(state, common);
}

static void visit_nodes(const StateNode *node, const StateNode *background, Place place,
                        DimensionVisitor *visit, void *context) {
  if (!node || node == background) {
    return;
  }
  if (node->has_interval && !(background && background->has_interval &&
                              interval_includes(node->interval, background->interval))) {
    visit(context, place.dimension, node->interval);
  }
  for (unsigned i = 0; i < FANOUT; i++) {
    visit_nodes(node->children[i], background ? background->children[i] : NULL,
                child_place(place, i), visit, context);
  }
}

void state_visit(const IntervalState *state, const IntervalState *background,
                 DimensionVisitor *visit, void *context) {
  for (unsigned i = 0; i < DIMENSION_KIND_COUNT; i++) {
    visit_nodes(state->trees[i], background->trees[i], root_place(i), visit, context);
  }
}
