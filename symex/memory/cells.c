// Cells lie over the object's arrays, or over its first contents, and hide what is under them.
#include "symex/memory/cells.h"

#include "symex/memory/addresses.h"

unsigned cells_value_size(const Executor *executor, SymbolicValue value) {
  return value.bits ? term_width(executor->terms, value.bits) / 8 : 0;
}

static uint64_t end_of(const Executor *executor, TrieEntry cell) {
  return cells_key_offset(cell.key) + cells_value_size(executor, value_unpack(cell.value));
}

static Term offset_term(Executor *executor, uint64_t offset) {
  return term_constant(executor->terms, executor->program->pointer_width, offset);
}

static uint64_t within_cells(uint64_t offset) {
  return offset < CELL_LAST_OFFSET + CELL_LARGEST ? offset : CELL_LAST_OFFSET + CELL_LARGEST;
}

TrieEntry cells_find(const Executor *executor, const SymbolicState *state, uint32_t object,
                     uint64_t offset) {
  uint64_t start = offset < CELL_LARGEST ? 0 : within_cells(offset) - (CELL_LARGEST - 1);
  TrieEntry cell = trie_ceiling(state->cells, cells_key(object, start));
  while (cell.value && cells_key_object(cell.key) == object) {
    if (end_of(executor, cell) > offset) {
      return cell;
    }
    cell = trie_ceiling(state->cells, cell.key + 1);
  }
  return (TrieEntry){0};
}

void cells_collect(const Executor *executor, const SymbolicState *state, uint32_t object,
                   uint64_t low, uint64_t high, TrieEntries *cells) {
  TrieEntry first = cells_find(executor, state, object, low);
  if (first.value) {
    trie_collect(state->cells, first.key, cells_key(object, within_cells(high)), cells);
  }
}

static SymbolicValue read_under_cells(Executor *executor, const SymbolicState *state,
                                      uint32_t number, uint64_t offset, unsigned size) {
  const SymbolicObject *object = objects_get(executor, number);
  if (object->is_zeroed && !trie_get(state->arrays, number)) {
    uint64_t count = object->variable ? object->variable->byte_count : 0;
    Bits bits = 0;
    for (unsigned i = 0; i < size && offset + i < count; i++) {
      bits |= (Bits)object->variable->bytes[offset + i] << 8 * i;
    }
    return (SymbolicValue){term_constant(executor->terms, 8 * size, bits), TERM_NONE};
  }
  Term at = offset_term(executor, offset);
  words_prepare(executor, number, at, size);
  return words_read(executor, words_of_object(executor, state, number), at, size);
}

// The bytes of a cell from `low` up to `end`.
static Term part_of(Executor *executor, TrieEntry cell, uint64_t low, uint64_t end) {
  return term_extract(executor->terms, addresses_show(executor, value_unpack(cell.value)),
                      8 * (low - cells_key_offset(cell.key)), 8 * (end - low));
}

SymbolicValue cells_read(Executor *executor, const SymbolicState *state, uint32_t object,
                         uint64_t offset, unsigned size) {
  SymbolicValue exact = value_unpack(trie_get(state->cells, cells_key(object, offset)));
  if (cells_value_size(executor, exact) == size) {
    return exact;
  }
  Term result = TERM_NONE;
  for (uint64_t at = offset, end = offset + size; at < end;) {
    TrieEntry cell = cells_find(executor, state, object, at);
    uint64_t start = cell.value ? cells_key_offset(cell.key) : end;
    uint64_t next = start > at ? start : end_of(executor, cell);
    next = next < end ? next : end;
    Term piece;
    if (start > at) {
      SymbolicValue under = read_under_cells(executor, state, object, at, next - at);
      if (next - at == size) {
        return under;
      }
      piece = addresses_show(executor, under);
    } else {
      piece = part_of(executor, cell, at, next);
    }
    result = result ? term_concatenate(executor->terms, piece, result) : piece;
    at = next;
  }
  return (SymbolicValue){result, TERM_NONE};
}

// Makes `offset` a boundary between cells.
static void split_at(Executor *executor, SymbolicState *state, uint32_t object, uint64_t offset) {
  TrieEntry cell = cells_find(executor, state, object, offset);
  uint64_t start = cells_key_offset(cell.key);
  if (cell.value && start < offset) {
    trie_put(&executor->pool, &state->cells, cell.key, part_of(executor, cell, start, offset));
    trie_put(&executor->pool, &state->cells, cells_key(object, offset),
             part_of(executor, cell, offset, end_of(executor, cell)));
  }
}

void cells_clear(Executor *executor, SymbolicState *state, uint32_t object, uint64_t low,
                 uint64_t high) {
  low = within_cells(low);
  high = within_cells(high);
  split_at(executor, state, object, low);
  split_at(executor, state, object, high + 1);
  trie_remove_range(&executor->pool, &state->cells, cells_key(object, low),
                    cells_key(object, high));
}

void cells_forget(Executor *executor, SymbolicState *state, uint32_t object) {
  trie_remove_range(&executor->pool, &state->cells, cells_key(object, 0),
                    cells_key(object, within_cells(UINT64_MAX)));
}

void cells_write(Executor *executor, SymbolicState *state, uint32_t object, uint64_t offset,
                 SymbolicValue value) {
  uint64_t key = cells_key(object, offset);
  unsigned size = cells_value_size(executor, value);
  if (cells_value_size(executor, value_unpack(trie_get(state->cells, key))) != size) {
    TrieEntry next = cells_find(executor, state, object, offset);
    if (next.value && cells_key_offset(next.key) < offset + size) {
      cells_clear(executor, state, object, offset, offset + size - 1);
    }
  }
  trie_put(&executor->pool, &state->cells, key, value_pack(value));
}

SymbolicValue cells_as_words(Executor *executor, const SymbolicState *state, uint32_t object,
                             uint64_t low, uint64_t high) {
  SymbolicValue words = words_of_object(executor, state, object);
  TrieEntries cells = {0};
  cells_collect(executor, state, object, low, high, &cells);
  VECTOR_EACH(cell, &cells) {
    words = words_write(executor, words, offset_term(executor, cells_key_offset(cell->key)),
                        value_unpack(cell->value));
  }
  executor->steps += cells.count;
  executor_poll(executor);
  VECTOR_FREE(&cells);
  return words;
}

void cells_replace_by_words(Executor *executor, SymbolicState *state, uint32_t object, uint64_t low,
                            uint64_t high, SymbolicValue words) {
  TrieEntry first = cells_find(executor, state, object, low);
  if (first.value) {
    trie_remove_range(&executor->pool, &state->cells, first.key,
                      cells_key(object, within_cells(high)));
  }
  trie_put(&executor->pool, &state->arrays, object, value_pack(words));
}
