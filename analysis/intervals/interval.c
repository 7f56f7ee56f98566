// The lattice of intervals.
#include "analysis/intervals/interval.h"

#include "support/floating.h"

enum {
  // Wider types get the bounds of this width. They are not tracked, so those mean nothing.
  WIDEST_BOUNDS = 100,
  MAXIMUM_MODULUS = 1 << 30,
};

SignedBits key_modulo(SignedBits key, SignedBits divisor) {
  if ((divisor & (divisor - 1)) == 0) {
    return key & (divisor - 1);
  }
  SignedBits remainder = key % divisor;
  return remainder < 0 ? remainder + divisor : remainder;
}

SignedBits key_floor_divide(SignedBits key, SignedBits divisor) {
  return divisor == 1 ? key : (key - key_modulo(key, divisor)) / divisor;
}

SignedBits key_common_divisor(SignedBits left, SignedBits right) {
  left = key_magnitude(left);
  right = key_magnitude(right);
  while (right != 0 && left != 1) {
    SignedBits remainder = key_modulo(left, right);
    left = right;
    right = remainder;
  }
  return left;
}

SignedBits key_of_bits(Type type, Bits bits) {
  if (type.kind == TYPE_FLOAT) {
    SignedBits magnitude = (SignedBits)bits_truncate(bits, type.width - 1U);
    return (bits & bits_sign_bit(type.width)) ? -magnitude - 1 : magnitude;
  }
  return type_is_signed(type) ? bits_signed(bits, type.width) : (SignedBits)bits;
}

Bits key_to_bits(Type type, SignedBits key) {
  if (type.kind == TYPE_FLOAT && key < 0) {
    return (Bits)(-key - 1) | bits_sign_bit(type.width);
  }
  return bits_truncate((Bits)key, type.width);
}

const char *key_format(Arena *arena, Type type, SignedBits key) {
  char text[FLOATING_TEXT_SIZE];
  if (type.kind == TYPE_FLOAT) {
    return arena_string(arena, floating_format(text, key_to_bits(type, key), type.width));
  }
  return arena_string(arena, bits_format(text, (Bits)key, BITS_MAXIMUM_WIDTH, true));
}

Interval interval_top(Type type) {
  Interval top = {.type = type, .modulus = 1};
  if (type.kind == TYPE_FLOAT && interval_tracks(type)) {
    top.high = (SignedBits)floating_infinity(type.width);
    top.low = -top.high - 1;
    top.may_be_nan = true;
    return top;
  }
  unsigned width = type.width < WIDEST_BOUNDS ? type.width : WIDEST_BOUNDS;
  top.high = (SignedBits)bits_mask(width - type_is_signed(type));
  top.low = type_is_signed(type) ? -top.high - 1 : 0;
  return top;
}

Interval interval_empty(Type type) {
  return (Interval){.low = 1, .high = 0, .modulus = 1, .type = type};
}

// Moves the bounds onto members, so that equal sets look equal.
static Interval normalise(Interval interval) {
  if (interval.modulus > 1 && interval_has_numbers(interval)) {
    interval.low += key_modulo(interval.residue - interval.low, interval.modulus);
    interval.high -= key_modulo(interval.high - interval.residue, interval.modulus);
  }
  if (interval.low >= interval.high) {
    interval.modulus = 1;
    interval.residue = 0;
  }
  if (interval.low > interval.high) {
    interval.low = 1;
    interval.high = 0;
  }
  return interval;
}

Interval interval_slice(Interval interval, SignedBits low, SignedBits high) {
  interval.low = key_maximum(interval.low, low);
  interval.high = key_minimum(interval.high, high);
  interval.may_be_nan = false;
  return normalise(interval);
}

Interval interval_range(Type type, SignedBits low, SignedBits high) {
  return interval_slice(interval_top(type), low, high);
}

Interval interval_constant(Type type, Bits bits) {
  if (!interval_tracks(type)) {
    return interval_top(type);
  }
  Interval constant = interval_empty(type);
  if (type.kind == TYPE_FLOAT && floating_is_nan(bits, type.width)) {
    constant.may_be_nan = true;
  } else {
    constant.low = constant.high = key_of_bits(type, bits);
  }
  return constant;
}

Interval interval_bool(bool may_be_false, bool may_be_true) {
  return (Interval){.low = !may_be_false, .high = may_be_true, .modulus = 1, .type = type_bool()};
}

Congruence interval_congruence(Interval interval) {
  if (interval.low == interval.high) {
    return (Congruence){0, interval.low};
  }
  return (Congruence){interval.modulus, interval.residue};
}

Interval interval_restrict(Interval interval, Congruence congruence) {
  if (congruence.modulus == 0) {
    return interval_slice(interval, congruence.residue, congruence.residue);
  }
  if (congruence.modulus == 1) {
    return interval;
  }
  if (congruence.modulus > MAXIMUM_MODULUS) {
    congruence.modulus = key_common_divisor(congruence.modulus, MAXIMUM_MODULUS);
  }
  SignedBits common = key_common_divisor(interval.modulus, congruence.modulus);
  if (key_modulo(congruence.residue - interval.residue, common) != 0) {
    return interval_empty(interval.type);
  }
  // Of two congruences that do not imply each other, the sparser one is kept.
  if (congruence.modulus > interval.modulus) {
    interval.modulus = (uint32_t)congruence.modulus;
    interval.residue = (uint32_t)key_modulo(congruence.residue, congruence.modulus);
  }
  return normalise(interval);
}

bool interval_equal(Interval left, Interval right) {
  return left.low == right.low && left.high == right.high && left.modulus == right.modulus &&
         left.residue == right.residue && left.may_be_nan == right.may_be_nan;
}

bool interval_is_top(Interval interval) {
  return interval_equal(interval, interval_top(interval.type));
}

bool interval_contains(Interval interval, Bits bits) {
  return interval_includes(interval, interval_constant(interval.type, bits));
}

bool interval_includes(Interval outer, Interval inner) {
  if (inner.may_be_nan && !outer.may_be_nan) {
    return false;
  }
  if (!interval_has_numbers(inner)) {
    return true;
  }
  return outer.low <= inner.low && inner.high <= outer.high &&
         key_modulo(interval_congruence(inner).modulus, outer.modulus) == 0 &&
         key_modulo(inner.low, outer.modulus) == outer.residue;
}

Interval interval_join(Interval left, Interval right) {
  bool may_be_nan = left.may_be_nan || right.may_be_nan;
  Interval joined = interval_has_numbers(left) ? left : right;
  if (interval_has_numbers(left) && interval_has_numbers(right)) {
    joined = (Interval){.low = key_minimum(left.low, right.low),
                        .high = key_maximum(left.high, right.high),
                        .modulus = 1,
                        .type = left.type};
    if (type_is_integer(left.type) && interval_tracks(left.type)) {
      SignedBits modulus =
          key_common_divisor(interval_congruence(left).modulus, interval_congruence(right).modulus);
      modulus = key_common_divisor(modulus, left.low - right.low);
      joined = interval_restrict(joined, (Congruence){modulus, left.low});
    }
  }
  joined.may_be_nan = may_be_nan;
  return joined;
}

Interval interval_meet(Interval left, Interval right) {
  Interval common = interval_slice(left, right.low, right.high);
  common = interval_restrict(common, (Congruence){right.modulus, right.residue});
  common.may_be_nan = left.may_be_nan && right.may_be_nan;
  return common;
}

const char *interval_format(Arena *arena, Interval interval) {
  if (!interval_has_numbers(interval)) {
    return interval.may_be_nan ? "NaN" : "empty";
  }
  const char *suffix = interval.may_be_nan ? " or NaN" : "";
  if (interval.modulus > 1) {
    suffix = arena_format(arena, " step %u", interval.modulus);
  }
  return arena_format(arena, "[%s, %s]%s", key_format(arena, interval.type, interval.low),
                      key_format(arena, interval.type, interval.high), suffix);
}
