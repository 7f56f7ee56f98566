// An object's contents at constant offsets. Each value that was written is a cell of its own size,
// so structs and small arrays behave like scalars, and cost follows the cells touched.
#pragma once

#include "symex/memory/words.h"

enum {
  CELL_OFFSET_WIDTH = 64 - OBJECT_WIDTH,
  CELL_LARGEST = 16,
};

// Greater offsets are left to the arrays.
static const uint64_t CELL_LAST_OFFSET = ((uint64_t)1 << (CELL_OFFSET_WIDTH - 1)) - 1;

static inline uint64_t cells_key(uint32_t object, uint64_t offset) {
  return (uint64_t)object << CELL_OFFSET_WIDTH | offset;
}

static inline uint32_t cells_key_object(uint64_t key) {
  return key >> CELL_OFFSET_WIDTH;
}

static inline uint64_t cells_key_offset(uint64_t key) {
  return key - cells_key(cells_key_object(key), 0);
}

// In bytes; 0 for no value.
unsigned cells_value_size(const Executor *executor, SymbolicValue value);

// A pointer stays one if it is read whole.
SymbolicValue cells_read(Executor *executor, const SymbolicState *state, uint32_t object,
                         uint64_t offset, unsigned size);
void cells_write(Executor *executor, SymbolicState *state, uint32_t object, uint64_t offset,
                 SymbolicValue value);

// The first cell that holds a byte at `offset` or later; its value is 0 if there is none.
TrieEntry cells_find(const Executor *executor, const SymbolicState *state, uint32_t object,
                     uint64_t offset);
// Appends the cells that hold any byte from `low` to `high`.
void cells_collect(const Executor *executor, const SymbolicState *state, uint32_t object,
                   uint64_t low, uint64_t high, TrieEntries *cells);
// Uncovers the arrays from `low` to `high`, keeping all other bytes.
void cells_clear(Executor *executor, SymbolicState *state, uint32_t object, uint64_t low,
                 uint64_t high);
void cells_forget(Executor *executor, SymbolicState *state, uint32_t object);

// The object's arrays, with the bytes from `low` to `high` brought up to date.
SymbolicValue cells_as_words(Executor *executor, const SymbolicState *state, uint32_t object,
                             uint64_t low, uint64_t high);
// Installs arrays that were derived from cells_as_words() for the same bytes.
void cells_replace_by_words(Executor *executor, SymbolicState *state, uint32_t object, uint64_t low,
                            uint64_t high, SymbolicValue words);
