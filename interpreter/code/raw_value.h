// A value as the interpreters hold it in a register.
#pragma once

#include "ir/type.h"

enum {
  RAW_VALUE_NARROW_WIDTH = 64,
};

// A number of up to 64 bits is `low`, extended by its sign, so that comparisons and most casts need
// not know its width; `high` then means nothing. A pointer is the offset `low` in the object
// `high`.
typedef struct RawValue {
  uint64_t low;
  uint64_t high;
} RawValue;

static inline bool raw_value_is_narrow_integer(Type type) {
  return (type_is_integer(type) || type.kind == TYPE_BOOL) && type.width <= RAW_VALUE_NARROW_WIDTH;
}

// Half by half: a read of both at once would have to wait for an earlier write of one.
static inline void raw_value_copy(RawValue *target, const RawValue *source) {
  target->low = *(const volatile uint64_t *)&source->low;
  target->high = source->high;
}

// A pointer is put in object 0.
static inline RawValue raw_value_from_bits(Type type, Bits bits) {
  bits = bits_truncate(bits, type.width);
  if (type_is_signed(type) && type.width < RAW_VALUE_NARROW_WIDTH) {
    return (RawValue){(uint64_t)bits_signed(bits, type.width), 0};
  }
  return (RawValue){(uint64_t)bits, (uint64_t)(bits >> RAW_VALUE_NARROW_WIDTH)};
}

// Of a pointer, the offset.
static inline Bits raw_value_bits(Type type, RawValue raw) {
  return bits_truncate((Bits)raw.high << RAW_VALUE_NARROW_WIDTH | raw.low, type.width);
}
