// Set operations on boxes.
#include "contract/csp/box.h"

Box box_with_side(const Box *box, unsigned side, Interval interval) {
  Box result = *box;
  interval.modulus = 1;
  interval.residue = 0;
  result.sides[side] = interval;
  result.is_inhabited &= !interval_is_empty(interval);
  return result;
}

bool box_equal(const Box *left, const Box *right) {
  if (!left->is_inhabited || !right->is_inhabited) {
    return left->is_inhabited == right->is_inhabited;
  }
  for (unsigned i = 0; i < left->count; i++) {
    if (!interval_equal(left->sides[i], right->sides[i])) {
      return false;
    }
  }
  return true;
}

Box box_hull(const Box *left, const Box *right) {
  if (!left->is_inhabited || !right->is_inhabited) {
    return left->is_inhabited ? *left : *right;
  }
  Box hull = *left;
  for (unsigned i = 0; i < left->count; i++) {
    hull = box_with_side(&hull, i, interval_join(left->sides[i], right->sides[i]));
  }
  return hull;
}

static void add_box(BoxSet *set, Box box) {
  if (box.is_inhabited) {
    VECTOR_PUSH(set, box);
  }
}

static bool boxes_overlap(const Box *left, const Box *right) {
  bool overlap = left->is_inhabited && right->is_inhabited;
  for (unsigned i = 0; i < left->count && overlap; i++) {
    overlap = !interval_is_empty(interval_meet(left->sides[i], right->sides[i]));
  }
  return overlap;
}

// Peels off what lies below and above `inner` on one side after the other.
void box_subtract(const Box *outer, const Box *inner, BoxSet *pieces) {
  if (!boxes_overlap(outer, inner)) {
    add_box(pieces, *outer);
    return;
  }
  Box rest = *outer;
  for (unsigned i = 0; i < outer->count; i++) {
    Interval whole = rest.sides[i];
    Interval kept = interval_meet(whole, inner->sides[i]);
    bool has_numbers = interval_has_numbers(kept);
    Interval below = interval_slice(whole, whole.low, has_numbers ? kept.low - 1 : whole.high);
    Interval above =
        has_numbers ? interval_slice(whole, kept.high + 1, whole.high) : interval_empty(whole.type);
    above.may_be_nan = whole.may_be_nan && !kept.may_be_nan;
    add_box(pieces, box_with_side(&rest, i, below));
    add_box(pieces, box_with_side(&rest, i, above));
    rest = box_with_side(&rest, i, kept);
  }
}

bool box_bisect(const Box *box, Box *lower, Box *upper) {
  unsigned widest = 0;
  SignedBits width = 0;
  for (unsigned i = 0; i < box->count; i++) {
    if (box->sides[i].high - box->sides[i].low > width) {
      widest = i;
      width = box->sides[i].high - box->sides[i].low;
    }
  }
  if (width == 0) {
    return false;
  }
  Interval whole = box->sides[widest];
  Interval top_half = whole;
  top_half.low += width / 2 + 1;
  *lower = box_with_side(box, widest, interval_slice(whole, whole.low, top_half.low - 1));
  *upper = box_with_side(box, widest, top_half);
  return true;
}
