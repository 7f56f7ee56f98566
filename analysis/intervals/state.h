// An abstract state: one interval for each dimension. The dimensions are the global registers, the
// local registers of one function, and its relations (see relations.h).
//
// States share their unchanged parts, so a copy takes constant time, and a join takes time for the
// differences only. One thread owns all states that stem from each other.
#pragma once

#include "analysis/intervals/interval.h"
#include "ir/program.h"

typedef enum DimensionKind {
  DIMENSION_GLOBAL,
  DIMENSION_LOCAL,
  DIMENSION_RELATION,
} DimensionKind;

enum {
  DIMENSION_KIND_COUNT = DIMENSION_RELATION + 1,
};

typedef struct Dimension {
  DimensionKind kind;
  uint32_t slot;
} Dimension;

// A zeroed IntervalState is unreachable.
typedef struct IntervalState {
  struct StateNode *trees[DIMENSION_KIND_COUNT];
  bool is_reachable;
} IntervalState;

static inline Dimension dimension_of(const Variable *variable) {
  return (Dimension){variable->owner ? DIMENSION_LOCAL : DIMENSION_GLOBAL, variable->slot};
}

// Knows nothing.
static inline IntervalState state_top(void) {
  return (IntervalState){.is_reachable = true};
}

IntervalState state_copy(const IntervalState *state);
// Leaves the state unreachable.
void state_free(IntervalState *state);
// Frees `state`, and moves `replacement` there.
void state_replace(IntervalState *state, IntervalState replacement);

// Empty in an unreachable state.
Interval state_get(const IntervalState *state, Dimension dimension, Type type);
// An empty interval makes the state unreachable, and an unreachable state stays so.
void state_put(IntervalState *state, Dimension dimension, Interval interval);
Interval state_value(const IntervalState *state, const Variable *variable);
// Meets the variable with `interval`.
void state_narrow(IntervalState *state, const Variable *variable, Interval interval);
// Forgets all but the global registers.
void state_keep_globals(IntervalState *state);

bool state_includes(const IntervalState *outer, const IntervalState *inner);
void state_join(IntervalState *state, const IntervalState *other);
void state_meet(IntervalState *state, const IntervalState *other);

// Returns a superset of `grown`, which includes `previous` and differs from it.
typedef Interval Widener(const void *context, Dimension dimension, Interval previous,
                         Interval grown);
// Joins, and hands every interval that grows to `widen`.
void state_widen(IntervalState *state, const IntervalState *other, Widener *widen,
                 const void *context);

typedef void DimensionVisitor(void *context, Dimension dimension, Interval interval);
// Visits the dimensions in which `state` excludes something that the reachable `background` allows.
void state_visit(const IntervalState *state, const IntervalState *background,
                 DimensionVisitor *visit, void *context);
