// A walker's state at a checkpoint as a string of bytes, in which states that can only behave alike
// tend to be equal: dead registers and unreachable objects are left out, and symbols and objects
// are numbered in the order they are met. With a precision, what it does not track is forgotten.
#pragma once

#include "techniques/exhaust/walk/walker.h"

typedef VECTOR(uint8_t) ByteList;

typedef struct Renaming {
  uint32_t number; // 1 + the new one, or 0
  uint64_t offset; // of the datum that introduced the symbol
} Renaming;

// Holds the last snapshot, and the working storage for the next one.
typedef struct Snapshot {
  ByteList bytes;
  bool has_lost_heap; // the state has a live heap object to which no known pointer leads
  Walker *walker;
  VECTOR(Renaming) symbols;
  uint32_t symbol_count;
  IndexList region_numbers; // 1 + positions in `regions`
  IndexList regions;
} Snapshot;

void snapshot_take(Snapshot *snapshot, Walker *walker);
void snapshot_free(Snapshot *snapshot);
void snapshot_restore(Walker *walker, const uint8_t *bytes, size_t length);

// The first byte of a datum. Greater ones are small known numbers.
typedef enum Mark {
  MARK_UNKNOWN, // as by datum_unknown()
  MARK_ANY,
  MARK_NUMBER,
  MARK_WIDE_NUMBER,
  MARK_ADDRESS,
  MARK_POINTER, // an object, then a datum for the offset
  MARK_NEW_SYMBOL,
  MARK_OLD_SYMBOL,
  MARK_ZERO,
} Mark;

// Registers that a snapshot holds although they are not live: leak checks read them.
static inline bool snapshot_keeps_root(const Program *program, const Variable *local) {
  return program->tracks_leaks && !local->in_memory && !local->is_temporary &&
         local->type.kind == TYPE_POINTER;
}
