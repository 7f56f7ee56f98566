// Conversions between scalars that constant folding and lowering must agree on.
#pragma once

#include "ir/type.h"

// x86 converts a float to a 32- or 64-bit signed integer, and narrower results come from that.
static inline Type constant_float_carrier(Type integer) {
  if (integer.width < 32 || (integer.width == 32 && type_is_signed(integer))) {
    return type_signed(32);
  }
  return integer.width < 64 ? type_signed(64) : integer;
}
