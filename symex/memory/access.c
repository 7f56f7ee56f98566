// Chooses the cheapest exact encoding for each access: one cell, a choice among a few cells, or the
// object's arrays.
#include "symex/memory/access.h"

#include "symex/memory/cells.h"
#include "symex/memory/pointers.h"
#include "symex/state/path_facts.h"

enum {
  MOST_CELLS_READ = 64,
  MOST_CELLS_WRITTEN = 32,
};

// The offsets low, low + stride, ..., high include all at which an access is valid.
typedef struct Offsets {
  uint64_t low;
  uint64_t high;
  uint64_t stride;
} Offsets;

ReferentList access_referents(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                              bool is_write) {
  ReferentList referents = {0};
  const Targets *targets = objects_targets(executor, pointer.object);
  for (uint32_t i = 0; i < targets->count; i++) {
    uint32_t object = targets->objects[i];
    if (objects_is_live(executor, state, object) == TERM_FALSE ||
        (is_write && !objects_get(executor, object)->is_writable)) {
      continue;
    }
    Term condition =
        targets->count == 1 ? TERM_TRUE : objects_points_to(executor, state, pointer, object);
    if (condition != TERM_FALSE) {
      VECTOR_PUSH(&referents, (Referent){object, condition});
    }
  }
  return referents;
}

void access_note(Executor *executor, const SymbolicState *state, SymbolicValue pointer, Term size,
                 bool is_write, Term condition) {
  if (!executor->keeps_choices) {
    return;
  }
  TermStore *terms = executor->terms;
  Term valid = pointers_can_access(executor, state, pointer, size, is_write);
  if (path_facts_lookup(executor, state, valid) != TERM_TRUE) {
    Term is_made = term_and(terms, guard_term(state->guard), condition);
    executor->invalid_access =
        term_or(terms, executor->invalid_access, term_and(terms, is_made, term_not(terms, valid)));
  }
}

// A number that divides `term`, read as a signed number, on this path.
static uint64_t find_factor(Executor *executor, const SymbolicState *state, Term term) {
  TermStore *terms = executor->terms;
  for (unsigned i = 0; i < 2 && term_kind(terms, term) == TERM_MULTIPLY; i++) {
    Term factor = term_operand(terms, term, i);
    if (term_is_constant(terms, factor)) {
      Bits count =
          path_facts_range(executor, state, term_operand(terms, term, 1 - i)).unsigned_high;
      Bits stride = term_value(terms, factor);
      if (count > 0 && count * stride < bits_sign_bit(term_width(terms, term))) {
        return (uint64_t)stride;
      }
    }
  }
  unsigned zeros = term_trailing_zeros(terms, term);
  return (uint64_t)1 << (zeros < 30 ? zeros : 30);
}

static Offsets find_offsets(Executor *executor, const SymbolicState *state, uint32_t object,
                            Term offset, unsigned size) {
  TermStore *terms = executor->terms;
  TermRange range = path_facts_range(executor, state, offset);
  Offsets offsets = {(uint64_t)range.unsigned_low, (uint64_t)range.unsigned_high, 1};
  Bits object_size =
      path_facts_range(executor, state, objects_get(executor, object)->size).unsigned_high;
  uint64_t last = object_size >= size ? (uint64_t)(object_size - size) : 0;
  offsets.high = offsets.high < last ? offsets.high : last;
  if (offsets.low >= offsets.high) {
    offsets.high = offsets.low;
    return offsets;
  }

  unsigned width = term_width(terms, offset);
  Bits constant;
  Term base = term_split_offset(terms, offset, &constant);
  if (base && offsets.high < bits_sign_bit(width)) {
    SignedBits stride = find_factor(executor, state, base);
    SignedBits ahead = (bits_signed(constant, width) - (SignedBits)offsets.low) % stride;
    offsets.low += (uint64_t)(ahead < 0 ? ahead + stride : ahead);
    offsets.high = offsets.high > offsets.low ? offsets.high : offsets.low;
    offsets.stride = (uint64_t)stride;
  }
  return offsets;
}

static bool are_few(Offsets offsets, uint64_t limit) {
  return offsets.high <= CELL_LAST_OFFSET && (offsets.high - offsets.low) / offsets.stride < limit;
}

static Term is_at(Executor *executor, Term offset, uint64_t value) {
  TermStore *terms = executor->terms;
  return term_equal(terms, offset, term_constant(terms, term_width(terms, offset), value));
}

static uint64_t last_byte(Offsets offsets, unsigned size) {
  return offsets.high < CELL_LAST_OFFSET ? offsets.high + size - 1 : UINT64_MAX;
}

static SymbolicValue read_object(Executor *executor, const SymbolicState *state, uint32_t object,
                                 Term offset, unsigned size) {
  TermStore *terms = executor->terms;
  if (term_is_constant(terms, offset) && term_value(terms, offset) <= CELL_LAST_OFFSET) {
    return cells_read(executor, state, object, (uint64_t)term_value(terms, offset), size);
  }
  Offsets offsets = find_offsets(executor, state, object, offset, size);
  if (are_few(offsets, trie_get(state->arrays, object) ? 1 : MOST_CELLS_READ)) {
    SymbolicValue value = cells_read(executor, state, object, offsets.low, size);
    for (uint64_t at = offsets.low + offsets.stride; at <= offsets.high; at += offsets.stride) {
      Term is_here = is_at(executor, offset, at);
      if (is_here != TERM_FALSE) {
        value =
            objects_choose(executor, is_here, cells_read(executor, state, object, at, size), value);
      }
    }
    return value;
  }
  words_prepare(executor, object, offset, size);
  SymbolicValue words =
      cells_as_words(executor, state, object, offsets.low, last_byte(offsets, size));
  return words_read(executor, words, offset, size);
}

SymbolicValue access_read(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                          unsigned size) {
  ReferentList referents = access_referents(executor, state, pointer, false);
  SymbolicValue value = {0};
  VECTOR_EACH(referent, &referents) {
    SymbolicValue here = read_object(executor, state, referent->object, pointer.bits, size);
    value = value.bits ? objects_choose(executor, referent->condition, here, value) : here;
  }
  VECTOR_FREE(&referents);
  return value.bits ? value : (SymbolicValue){executor_fresh(executor, 8 * size), TERM_NONE};
}

static void write_cell(Executor *executor, SymbolicState *state, uint32_t object, uint64_t offset,
                       SymbolicValue value, Term condition) {
  if (condition == TERM_FALSE) {
    return;
  }
  if (condition != TERM_TRUE) {
    SymbolicValue old =
        cells_read(executor, state, object, offset, cells_value_size(executor, value));
    value = objects_choose(executor, condition, value, old);
  }
  cells_write(executor, state, object, offset, value);
}

static void write_object(Executor *executor, SymbolicState *state, uint32_t object, Term offset,
                         SymbolicValue value, Term condition) {
  TermStore *terms = executor->terms;
  if (term_is_constant(terms, offset) && term_value(terms, offset) <= CELL_LAST_OFFSET) {
    write_cell(executor, state, object, (uint64_t)term_value(terms, offset), value, condition);
    return;
  }
  unsigned size = cells_value_size(executor, value);
  Offsets offsets = find_offsets(executor, state, object, offset, size);
  if (are_few(offsets, trie_get(state->arrays, object) ? 1 : MOST_CELLS_WRITTEN)) {
    for (uint64_t at = offsets.low; at <= offsets.high; at += offsets.stride) {
      write_cell(executor, state, object, at, value,
                 term_and(terms, condition, is_at(executor, offset, at)));
    }
    return;
  }
  words_prepare(executor, object, offset, size);
  uint64_t high = last_byte(offsets, size);
  SymbolicValue words = cells_as_words(executor, state, object, offsets.low, high);
  words = words_choose(executor, condition, words_write(executor, words, offset, value), words);
  cells_replace_by_words(executor, state, object, offsets.low, high, words);
}

void access_write(Executor *executor, SymbolicState *state, SymbolicValue pointer,
                  SymbolicValue value, Term condition) {
  ReferentList referents = access_referents(executor, state, pointer, true);
  VECTOR_EACH(referent, &referents) {
    Term is_here = referents.count == 1 ? TERM_TRUE : referent->condition;
    write_object(executor, state, referent->object, pointer.bits, value,
                 term_and(executor->terms, condition, is_here));
  }
  VECTOR_FREE(&referents);
}

void access_initialise(Executor *executor, SymbolicState *state, SymbolicValue pointer,
                       SymbolicValue value) {
  uint32_t object = (uint32_t)term_value(executor->terms, pointer.object);
  write_object(executor, state, object, pointer.bits, value, TERM_TRUE);
}
