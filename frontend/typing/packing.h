// Turns the constants of a static variable's table into bytes as they come, so that no node and no
// part is kept for each.
#pragma once

#include "frontend/typing/checker.h"

enum {
  PACKING_CAPACITY = 4096,
};

// Neighbouring values that will be one part. A zeroed one is empty.
typedef struct Packing {
  uint64_t offset;
  uint64_t size;
  Location location;
  uint8_t bytes[PACKING_CAPACITY];
} Packing;

// The node of a constant in a table. It lasts only as long as the scratch arena.
Node *packing_check(Checker *checker, const Syntax *constant);
// A lasting copy of such a node.
Node *packing_keep(Checker *checker, const Node *constant);

bool packing_has_room(const Packing *packing, const Part *part);
// Converts the value to `type` and adds it. Returns false if that gives no plain number.
bool packing_add(Checker *checker, Packing *packing, Part part, const CType *type);
// One part for all that was added. The packing is then empty.
Part packing_take(Checker *checker, Packing *packing);

// Writes a scalar or a bit-field to the bytes at its offset.
void packing_write(uint8_t *bytes, const Part *part, Bits number);
