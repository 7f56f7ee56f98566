// A small block moves cell by cell, which keeps constants and pointers in view. A large one, or one
// of unknown size, is a single splice of arrays.
#include "symex/memory/blocks.h"

#include "symex/memory/access.h"
#include "symex/memory/cells.h"
#include "symex/state/path_facts.h"

enum {
  LARGEST_SMALL_BLOCK = 1024,
  LARGEST_SMALL_BLOCK_OF_UNKNOWN_SIZE = 32,
  USUAL_FIELD = 4,
};

// The bytes that a block may cover in one object.
typedef struct Extent {
  uint64_t low;
  uint64_t high;
  bool is_exact;
} Extent;

static Term size_constant(Executor *executor, uint64_t value) {
  return term_constant(executor->terms, executor->program->pointer_width, value);
}

static SymbolicValue moved(Executor *executor, SymbolicValue pointer, uint64_t distance) {
  pointer.bits = term_add(executor->terms, pointer.bits, size_constant(executor, distance));
  return pointer;
}

static Extent extent_of(Executor *executor, const SymbolicState *state, Term offset, Term size) {
  TermRange start = path_facts_range(executor, state, offset);
  TermRange length = path_facts_range(executor, state, size);
  Bits end = start.unsigned_high + length.unsigned_high;
  if (end > CELL_LAST_OFFSET) {
    return (Extent){(uint64_t)start.unsigned_low, UINT64_MAX, false};
  }
  return (Extent){(uint64_t)start.unsigned_low, (uint64_t)end - 1,
                  start.unsigned_low + length.unsigned_low == end};
}

// The most bytes that a valid operation can cover, if that is small; else UINT64_MAX.
static uint64_t small_size(Executor *executor, const SymbolicState *state,
                           const ReferentList *referents, Term size) {
  Bits most = path_facts_range(executor, state, size).unsigned_high;
  if (term_is_constant(executor->terms, size)) {
    return most <= LARGEST_SMALL_BLOCK ? (uint64_t)most : UINT64_MAX;
  }
  Bits room = 0;
  VECTOR_EACH(referent, referents) {
    Term object_size = objects_get(executor, referent->object)->size;
    Bits here = path_facts_range(executor, state, object_size).unsigned_high;
    room = here > room ? here : room;
  }
  most = room < most ? room : most;
  return most <= LARGEST_SMALL_BLOCK_OF_UNKNOWN_SIZE ? (uint64_t)most : UINT64_MAX;
}

// How many bytes to move at once, `done` bytes into a block: as many as the value that lies there.
// Any size is right; a good one avoids taking values apart.
static unsigned piece_size(Executor *executor, const SymbolicState *state,
                           const ReferentList *referents, Term offset, uint64_t done, uint64_t left,
                           Term size) {
  TermStore *terms = executor->terms;
  uint64_t at = (uint64_t)path_facts_range(executor, state, offset).unsigned_low + done;
  uint64_t piece = USUAL_FIELD;
  bool is_cell = false;
  for (size_t i = 0; i < referents->count && !is_cell; i++) {
    const SymbolicObject *object = objects_get(executor, referents->items[i].object);
    TrieEntry cell = cells_find(executor, state, referents->items[i].object, at);
    uint64_t start = cells_key_offset(cell.key);
    if (object->variable && object->variable->type.kind != TYPE_VOID) {
      piece = type_bytes(object->variable->type);
    } else if (object->word_size) {
      piece = object->word_size;
    }
    if (cell.value && start <= at) {
      piece = start + cells_value_size(executor, value_unpack(cell.value)) - at;
      is_cell = true;
    } else if (cell.value && start - at < piece) {
      piece = start - at;
    }
  }
  if (!term_is_constant(terms, size)) {
    // The block must end between two pieces.
    unsigned zeros = term_trailing_zeros(terms, size);
    uint64_t unit = (uint64_t)1 << (zeros < 3 ? zeros : 3);
    piece = piece < unit - done % unit ? piece : unit - done % unit;
  }
  return (unsigned)(piece < left ? piece : left);
}

static Term covers(Executor *executor, Term size, uint64_t position) {
  return term_less(executor->terms, false, size_constant(executor, position), size);
}

static void copy_small(Executor *executor, SymbolicState *state, SymbolicValue destination,
                       SymbolicValue source, const ReferentList *sources, Term size,
                       uint64_t most) {
  SymbolicState before = state_fork(state);
  for (uint64_t done = 0; done < most;) {
    unsigned piece = piece_size(executor, &before, sources, source.bits, done, most - done, size);
    SymbolicValue value = access_read(executor, &before, moved(executor, source, done), piece);
    access_write(executor, state, moved(executor, destination, done), value,
                 covers(executor, size, done));
    done += piece;
  }
  state_release(executor, &before);
}

static void fill_small(Executor *executor, SymbolicState *state, SymbolicValue destination,
                       const ReferentList *targets, Term byte, Term size, uint64_t most) {
  for (uint64_t done = 0; done < most;) {
    unsigned piece =
        piece_size(executor, state, targets, destination.bits, done, most - done, size);
    SymbolicValue value = {words_repeat(executor->terms, byte, piece), TERM_NONE};
    access_write(executor, state, moved(executor, destination, done), value,
                 covers(executor, size, done));
    done += piece;
  }
}

// Returns the object's word size if the block is made of whole words. Otherwise the run starts
// again with words of one byte for this object.
static unsigned whole_words(Executor *executor, uint32_t object, Term offset, Term size,
                            unsigned preferred) {
  TermStore *terms = executor->terms;
  unsigned zeros = term_trailing_zeros(terms, size);
  if (term_trailing_zeros(terms, offset) < zeros) {
    zeros = term_trailing_zeros(terms, offset);
  }
  while (bits_trailing_zeros(preferred) > zeros) {
    preferred /= 2;
  }
  unsigned word_size = words_prepare(executor, object, offset, preferred);
  if (bits_trailing_zeros(word_size) > zeros) {
    objects_get(executor, object)->needs_bytes = true;
    executor->must_restart = true;
  }
  return word_size;
}

static unsigned preferred_word(Executor *executor, const SymbolicState *state, uint32_t object) {
  TrieEntry cell = cells_find(executor, state, object, 0);
  unsigned size = cells_value_size(executor, value_unpack(cell.value));
  return size > 0 && (size & (size - 1)) == 0 ? size : USUAL_FIELD;
}

static void splice_into(Executor *executor, SymbolicState *state, uint32_t object, Term offset,
                        Term size, SymbolicValue source, Term source_offset) {
  Extent extent = extent_of(executor, state, offset, size);
  if (extent.is_exact) {
    cells_clear(executor, state, object, extent.low, extent.high);
  }
  SymbolicValue words = cells_as_words(executor, state, object, extent.low, extent.high);
  words = words_splice(executor, words, offset, size, source, source_offset);
  cells_replace_by_words(executor, state, object, extent.low, extent.high, words);
}

// The arrays are spliced as they are, and the cells over them are moved as cells.
static void copy_exactly(Executor *executor, SymbolicState *state, const SymbolicState *before,
                         uint32_t to, Extent target, uint32_t from, Extent origin) {
  SymbolicState source = state_fork(before);
  if (origin.low > 0) {
    cells_clear(executor, &source, from, 0, origin.low - 1);
  }
  cells_clear(executor, &source, from, origin.high + 1, UINT64_MAX);
  splice_into(executor, state, to, size_constant(executor, target.low),
              size_constant(executor, target.high - target.low + 1),
              words_of_object(executor, before, from), size_constant(executor, origin.low));
  TrieEntries cells = {0};
  cells_collect(executor, &source, from, origin.low, origin.high, &cells);
  VECTOR_EACH(cell, &cells) {
    cells_write(executor, state, to, target.low + cells_key_offset(cell->key) - origin.low,
                value_unpack(cell->value));
  }
  VECTOR_FREE(&cells);
  state_release(executor, &source);
}

static void copy_large(Executor *executor, SymbolicState *state, const SymbolicState *before,
                       uint32_t to, Term offset, uint32_t from, Term source_offset, Term size,
                       Term condition) {
  unsigned preferred = objects_get(executor, to)->word_size;
  unsigned word_size = whole_words(executor, from, source_offset, size,
                                   preferred ? preferred : preferred_word(executor, before, from));
  if (whole_words(executor, to, offset, size, word_size) != word_size) {
    objects_get(executor, from)->needs_bytes = true;
    objects_get(executor, to)->needs_bytes = true;
    executor->must_restart = true;
  }
  if (executor->must_restart) {
    return;
  }
  Extent origin = extent_of(executor, before, source_offset, size);
  Extent target = extent_of(executor, before, offset, size);
  if (condition == TERM_TRUE && origin.is_exact && target.is_exact) {
    copy_exactly(executor, state, before, to, target, from, origin);
    return;
  }
  SymbolicValue source = cells_as_words(executor, before, from, origin.low, origin.high);
  Term count = term_ite(executor->terms, condition, size, size_constant(executor, 0));
  splice_into(executor, state, to, offset, count, source, source_offset);
}

static Term condition_of(const ReferentList *referents, const Referent *referent) {
  return referents->count == 1 ? TERM_TRUE : referent->condition;
}

void blocks_copy(Executor *executor, SymbolicState *state, SymbolicValue destination,
                 SymbolicValue source, Term size) {
  ReferentList targets = access_referents(executor, state, destination, true);
  ReferentList sources = access_referents(executor, state, source, false);
  uint64_t most = small_size(executor, state, &targets, size);
  uint64_t available = small_size(executor, state, &sources, size);
  most = available < most ? available : most;
  if (most != UINT64_MAX) {
    copy_small(executor, state, destination, source, &sources, size, most);
  } else {
    SymbolicState before = state_fork(state);
    VECTOR_EACH(to, &targets) {
      VECTOR_EACH(from, &sources) {
        Term condition =
            term_and(executor->terms, condition_of(&targets, to), condition_of(&sources, from));
        copy_large(executor, state, &before, to->object, destination.bits, from->object,
                   source.bits, size, condition);
      }
    }
    state_release(executor, &before);
  }
  VECTOR_FREE(&targets);
  VECTOR_FREE(&sources);
}

static void fill_large(Executor *executor, SymbolicState *state, uint32_t object, Term offset,
                       Term byte, Term size, Term condition) {
  Term zero = size_constant(executor, 0);
  if (condition == TERM_TRUE && offset == zero && size == objects_get(executor, object)->size) {
    unsigned word_size = words_prepare(executor, object, size, USUAL_FIELD);
    cells_replace_by_words(executor, state, object, 0, UINT64_MAX,
                           words_filled(executor, word_size, byte));
    return;
  }
  unsigned word_size =
      whole_words(executor, object, offset, size, preferred_word(executor, state, object));
  if (!executor->must_restart) {
    splice_into(executor, state, object, offset, term_ite(executor->terms, condition, size, zero),
                words_filled(executor, word_size, byte), zero);
  }
}

void blocks_fill(Executor *executor, SymbolicState *state, SymbolicValue destination, Term byte,
                 Term size) {
  ReferentList targets = access_referents(executor, state, destination, true);
  uint64_t most = small_size(executor, state, &targets, size);
  if (most != UINT64_MAX) {
    fill_small(executor, state, destination, &targets, byte, size, most);
  } else {
    VECTOR_EACH(target, &targets) {
      fill_large(executor, state, target->object, destination.bits, byte, size,
                 condition_of(&targets, target));
    }
  }
  VECTOR_FREE(&targets);
}
