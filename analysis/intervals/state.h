// An abstract state: one interval for each dimension. The dimensions are the global registers, the
// local registers of one function, and its terms (see relations.h).
//
// States share their unchanged parts, so a copy takes constant time, and a join takes time for the
// differences only. One thread owns all states that stem from each other.
#pragma once

#include "analysis/intervals/interval.h"
#include "ir/program.h"

typedef enum DimensionKind {
  DIMENSION_GLOBAL,
  DIMENSION_LOCAL,
  DIMENSION_TERM,
} DimensionKind;

enum {
  DIMENSION_KIND_COUNT = DIMENSION_TERM + 1,
};

typedef struct Dimension {
  DimensionKind kind;
  uint32_t slot;
} Dimension;

// A zeroed State is unreachable.
typedef struct State {
  struct StateNode *trees[DIMENSION_KIND_COUNT];
  bool is_reachable;
} State;

static inline Dimension dimension_of(const Variable *variable) {
  return (Dimension){variable->owner ? DIMENSION_LOCAL : DIMENSION_GLOBAL, variable->slot};
}

// Knows nothing.
static inline State state_top(void) {
  return (State){.is_reachable = true};
}

State state_copy(const State *state);
// Leaves the state unreachable.
void state_free(State *state);
// Frees `state`, and moves `replacement` there.
void state_replace(State *state, State replacement);

// Empty in an unreachable state.
Interval state_get(const State *state, Dimension dimension, Type type);
// An empty interval makes the state unreachable, and an unreachable state stays so.
void state_put(State *state, Dimension dimension, Interval interval);
Interval state_value(const State *state, const Variable *variable);
// Meets the variable with `interval`.
void state_narrow(State *state, const Variable *variable, Interval interval);
// Forgets all but the global registers.
void state_keep_globals(State *state);

bool state_includes(const State *outer, const State *inner);
void state_join(State *state, const State *other);
void state_meet(State *state, const State *other);

// Returns a superset of `grown`, which includes `previous` and differs from it.
typedef Interval Widener(const void *context, Dimension dimension, Interval previous,
                         Interval grown);
// Joins, and hands every interval that grows to `widen`.
void state_widen(State *state, const State *other, Widener *widen, const void *context);

typedef void DimensionVisitor(void *context, Dimension dimension, Interval interval);
// Visits the dimensions in which `state` excludes something that the reachable `background` allows.
void state_visit(const State *state, const State *background, DimensionVisitor *visit,
                 void *context);
