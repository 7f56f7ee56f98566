// Sets of machine values: a range, with a congruence for integers and with NaN apart for floats.
//
// Bounds are exact integers called keys. An integer is its own key. Floats are numbered in their
// order, with -0 at -1 and +0 at 0. Nothing is known of a type that is not tracked.
#pragma once

#include "ir/type.h"
#include "support/arena.h"

typedef struct Interval {
  SignedBits low;
  SignedBits high;  // below `low` if there is no number
  uint32_t modulus; // all members, the bounds too, leave `residue`; 1 for a single number
  uint32_t residue;
  Type type;
  bool may_be_nan;
} Interval;

// Holds of x if x - residue is a multiple of the modulus, which is 0 for a single number.
typedef struct Congruence {
  SignedBits modulus;
  SignedBits residue;
} Congruence;

// Bools, integers and floats of up to 64 bits.
static inline bool interval_tracks(Type type) {
  return type.width <= 64 && type.kind != TYPE_POINTER && type.kind != TYPE_VOID;
}

static inline bool interval_has_numbers(Interval interval) {
  return interval.low <= interval.high;
}

static inline bool interval_is_empty(Interval interval) {
  return !interval_has_numbers(interval) && !interval.may_be_nan;
}

static inline bool interval_is_single(Interval interval) {
  return interval.low == interval.high && !interval.may_be_nan;
}

static inline SignedBits key_minimum(SignedBits left, SignedBits right) {
  return left < right ? left : right;
}

static inline SignedBits key_maximum(SignedBits left, SignedBits right) {
  return left > right ? left : right;
}

static inline SignedBits key_magnitude(SignedBits key) {
  return key < 0 ? -key : key;
}

// The divisor is positive, and the remainder is never negative.
SignedBits key_floor_divide(SignedBits key, SignedBits divisor);
SignedBits key_modulo(SignedBits key, SignedBits divisor);
SignedBits key_common_divisor(SignedBits left, SignedBits right);
// `bits` is not a NaN.
SignedBits key_of_bits(Type type, Bits bits);
Bits key_to_bits(Type type, SignedBits key);
const char *key_format(Arena *arena, Type type, SignedBits key);

Interval interval_top(Type type);
Interval interval_empty(Type type);
// The numbers of the type from `low` to `high`.
Interval interval_range(Type type, SignedBits low, SignedBits high);
Interval interval_constant(Type type, Bits bits);
Interval interval_bool(bool may_be_false, bool may_be_true);

// The numbers of `interval` from `low` to `high`, so never NaN.
Interval interval_slice(Interval interval, SignedBits low, SignedBits high);
Congruence interval_congruence(Interval interval);
// Contains the members of an integer interval that satisfy the congruence.
Interval interval_restrict(Interval interval, Congruence congruence);

bool interval_is_top(Interval interval);
bool interval_equal(Interval left, Interval right);
bool interval_contains(Interval interval, Bits bits);
bool interval_includes(Interval outer, Interval inner);
Interval interval_join(Interval left, Interval right);
Interval interval_meet(Interval left, Interval right);

// "[0, 20]", "[1, 7] step 2", "[0.5, inf] or NaN", "NaN" or "empty".
const char *interval_format(Arena *arena, Interval interval);
