// A value as the interpreters hold it in a register.
#pragma once

#include "ir/type.h"

enum {
  CELL_NARROW_WIDTH = 64,
};

// A number of up to 64 bits is `low`, extended by its sign, so that comparisons and most casts need
// not know its width; `high` then means nothing. A pointer is the offset `low` in the object
// `high`.
typedef struct Cell {
  uint64_t low;
  uint64_t high;
} Cell;

static inline bool cell_is_narrow_integer(Type type) {
  return (type_is_integer(type) || type.kind == TYPE_BOOL) && type.width <= CELL_NARROW_WIDTH;
}

// Half by half: a read of both at once would have to wait for an earlier write of one.
static inline void cell_copy(Cell *target, const Cell *source) {
  target->low = *(const volatile uint64_t *)&source->low;
  target->high = source->high;
}

// A pointer is put in object 0.
static inline Cell cell_from_bits(Type type, Bits bits) {
  bits = bits_truncate(bits, type.width);
  if (type_is_signed(type) && type.width < CELL_NARROW_WIDTH) {
    return (Cell){(uint64_t)bits_signed(bits, type.width), 0};
  }
  return (Cell){(uint64_t)bits, (uint64_t)(bits >> CELL_NARROW_WIDTH)};
}

// Of a pointer, the offset.
static inline Bits cell_bits(Type type, Cell cell) {
  return bits_truncate((Bits)cell.high << CELL_NARROW_WIDTH | cell.low, type.width);
}
