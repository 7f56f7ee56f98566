// Boxes, which are products of intervals without congruences, and sets of disjoint boxes.
#pragma once

#include "analysis/intervals/interval.h"
#include "support/vector.h"

enum {
  BOX_MAXIMUM_SIDES = 8,
};

// A zeroed Box is empty. A box without sides that is not empty is a single point.
typedef struct Box {
  bool is_inhabited;
  unsigned count;
  Interval sides[BOX_MAXIMUM_SIDES];
} Box;

typedef VECTOR(Box) BoxSet;

// The box with one side replaced, and without its congruence.
Box box_with_side(const Box *box, unsigned side, Interval interval);
bool box_equal(const Box *left, const Box *right);
Box box_hull(const Box *left, const Box *right);
// Adds disjoint boxes that together hold exactly what `outer` has and `inner` has not.
void box_subtract(const Box *outer, const Box *inner, BoxSet *pieces);
// Halves the side with the most values. Returns false if no side has two numbers.
bool box_bisect(const Box *box, Box *lower, Box *upper);
