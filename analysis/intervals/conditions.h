// Abstract states as IR conditions.
#pragma once

#include "analysis/intervals/intervals.h"
#include "ir/invariant.h"
#include "ir/liveness.h"

// A place where invariants may stand: a loop head, or the entry of a recursive function.
typedef struct Anchor {
  Invariant place; // without a condition
  const Block *block;
  const Liveness *liveness;
} Anchor;

typedef struct Anchors {
  VECTOR(Anchor) list; // by function, then by block
  VECTOR(Liveness *) owned;
} Anchors;

// Those that some execution may reach.
Anchors conditions_find_anchors(const Intervals *intervals);
void conditions_free_anchors(Anchors *anchors);

// Adds conditions that say the value lies in `interval`, given that it lies in `background`.
void conditions_of_interval(Arena *arena, const Expression *value, Interval interval,
                            Interval background, ExpressionList *conditions);
// Adds what a state of `intervals`' kind says beyond `background`, about what is live at the
// anchor. Both states are reachable.
void conditions_of_state(Arena *arena, const Intervals *intervals, const Anchor *anchor,
                         const IntervalState *state, const IntervalState *background,
                         ExpressionList *conditions);
// All of them, in an expression of logarithmic depth.
const Expression *conditions_conjunction(Arena *arena, const ExpressionList *conditions);

// Adds the bounds of what each loop writes, at its head, and the bounds at the entry and the exit
// of each recursive function. Each bound is an invariant of its own.
void conditions_add_invariants(Arena *arena, const Intervals *intervals, bool is_proved,
                               InvariantList *invariants);
