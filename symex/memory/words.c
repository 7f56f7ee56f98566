// Reading and writing arrays of words. A second array holds the object of each pointer, and exists
// only once a pointer has been stored.
#include "symex/memory/words.h"

#include "symex/memory/addresses.h"

enum {
  LARGEST_WORD = 8,
};

static unsigned index_width(const Executor *executor) {
  return executor->program->pointer_width;
}

static unsigned word_size_of(const Executor *executor, SymbolicValue words) {
  return term_width(executor->terms, words.bits) / 8;
}

static Term offset_by(Executor *executor, Term offset, uint64_t distance) {
  return term_add(executor->terms, offset,
                  term_constant(executor->terms, index_width(executor), distance));
}

static bool is_aligned(const Executor *executor, Term offset, unsigned size, unsigned word_size) {
  return size % word_size == 0 &&
         term_trailing_zeros(executor->terms, offset) >= bits_trailing_zeros(word_size);
}

unsigned words_prepare(Executor *executor, uint32_t object, Term offset, unsigned size) {
  SymbolicObject *record = objects_get(executor, object);
  if (record->word_size) {
    return record->word_size;
  }
  unsigned word_size = record->needs_bytes ? 1 : LARGEST_WORD;
  if (record->variable && record->variable->type.kind != TYPE_VOID) {
    size = type_bytes(record->variable->type);
    offset = term_constant(executor->terms, index_width(executor), 0);
  }
  while (!is_aligned(executor, offset, size, word_size)) {
    word_size /= 2;
  }
  record->word_size = word_size;
  return word_size;
}

Term words_repeat(TermStore *terms, Term byte, unsigned size) {
  Term word = byte;
  for (unsigned i = 1; i < size; i++) {
    word = term_concatenate(terms, byte, word);
  }
  return word;
}

SymbolicValue words_filled(Executor *executor, unsigned word_size, Term byte) {
  Term word = words_repeat(executor->terms, byte, word_size);
  return (SymbolicValue){term_array_constant(executor->terms, index_width(executor), word),
                         TERM_NONE};
}

Term words_arbitrary(Executor *executor, uint32_t object) {
  const SymbolicObject *record = objects_get(executor, object);
  return term_array_variable(executor->terms, index_width(executor), 8 * record->word_size,
                             record->key);
}

static Term first_words(Executor *executor, uint32_t object) {
  TermStore *terms = executor->terms;
  const SymbolicObject *record = objects_get(executor, object);
  if (!record->is_zeroed) {
    return words_arbitrary(executor, object);
  }
  unsigned word_size = record->word_size;
  Term array = words_filled(executor, word_size, term_constant(terms, 8, 0)).bits;
  uint64_t count = record->variable ? record->variable->byte_count : 0;
  for (uint64_t start = 0; start < count; start += word_size) {
    Bits word = 0;
    for (unsigned i = 0; i < word_size && start + i < count; i++) {
      word |= (Bits)record->variable->bytes[start + i] << 8 * i;
    }
    if (word) {
      array = term_array_write(terms, array, term_constant(terms, index_width(executor), start),
                               term_constant(terms, 8 * word_size, word));
    }
  }
  return array;
}

SymbolicValue words_of_object(Executor *executor, const SymbolicState *state, uint32_t object) {
  uint64_t packed = trie_get(state->arrays, object);
  if (packed) {
    return value_unpack(packed);
  }
  SymbolicObject *record = objects_get(executor, object);
  if (!record->first_words) {
    record->first_words = first_words(executor, object);
  }
  return (SymbolicValue){record->first_words, TERM_NONE};
}

static Term object_array(Executor *executor, SymbolicValue words) {
  if (words.object) {
    return words.object;
  }
  Term none = objects_number(executor, (SymbolicValue){0});
  return objects_set_targets(executor,
                             term_array_constant(executor->terms, index_width(executor), none),
                             objects_targets(executor, TERM_NONE));
}

static Term with_targets_of(Executor *executor, Term array, Term one, Term other) {
  return objects_set_targets(
      executor, array,
      objects_unite(executor, objects_targets(executor, one), objects_targets(executor, other)));
}

static SymbolicValue read_word(Executor *executor, SymbolicValue words, Term index) {
  TermStore *terms = executor->terms;
  SymbolicValue word = {term_array_read(terms, words.bits, index), TERM_NONE};
  if (words.object) {
    Term object = objects_set_targets(executor, term_array_read(terms, words.object, index),
                                      objects_targets(executor, words.object));
    word.object = object == objects_number(executor, word) ? TERM_NONE : object;
  }
  return word;
}

static SymbolicValue write_word(Executor *executor, SymbolicValue words, Term index,
                                SymbolicValue word) {
  TermStore *terms = executor->terms;
  SymbolicValue result = {term_array_write(terms, words.bits, index, word.bits), TERM_NONE};
  if (words.object || word.object) {
    Term objects = term_array_write(terms, object_array(executor, words), index,
                                    objects_number(executor, word));
    result.object = with_targets_of(executor, objects, words.object, word.object);
  }
  return result;
}

// Where a piece of a word lies.
typedef struct Place {
  Term index;
  Term shift; // in bits
} Place;

static Place place_in_word(Executor *executor, Term offset, unsigned word_size) {
  TermStore *terms = executor->terms;
  unsigned width = index_width(executor);
  Term low = term_and(terms, offset, term_constant(terms, width, word_size - 1));
  return (Place){
      term_and(terms, offset, term_constant(terms, width, -(Bits)word_size)),
      term_multiply(terms, term_resize(terms, false, low, 8), term_constant(terms, 8, 8))};
}

// The largest pieces, none of which straddles two words.
static unsigned piece_size(const Executor *executor, Term offset, unsigned size,
                           unsigned word_size) {
  while (!is_aligned(executor, offset, size, word_size)) {
    word_size /= 2;
  }
  return word_size;
}

SymbolicValue words_read(Executor *executor, SymbolicValue words, Term offset, unsigned size) {
  TermStore *terms = executor->terms;
  unsigned word_size = word_size_of(executor, words);
  unsigned step = piece_size(executor, offset, size, word_size);
  if (size == word_size && step == word_size) {
    return read_word(executor, words, offset);
  }
  Term result = TERM_NONE;
  for (unsigned done = 0; done < size; done += step) {
    Term at = offset_by(executor, offset, done);
    Place place = step == word_size ? (Place){at, term_constant(terms, 8, 0)}
                                    : place_in_word(executor, at, word_size);
    Term word = addresses_show(executor, read_word(executor, words, place.index));
    Term piece =
        term_extract(terms, term_shift_right(terms, false, word, place.shift), 0, 8 * step);
    result = result ? term_concatenate(terms, piece, result) : piece;
  }
  return (SymbolicValue){result, TERM_NONE};
}

static SymbolicValue write_piece(Executor *executor, SymbolicValue words, Term offset, Term piece) {
  TermStore *terms = executor->terms;
  unsigned width = term_width(terms, words.bits);
  if (term_width(terms, piece) == width) {
    return write_word(executor, words, offset, (SymbolicValue){piece, TERM_NONE});
  }
  Place place = place_in_word(executor, offset, width / 8);
  Term old = addresses_show(executor, read_word(executor, words, place.index));
  Term mask = term_constant(terms, width, bits_mask(term_width(terms, piece)));
  Term kept = term_and(terms, old, term_not(terms, term_shift_left(terms, mask, place.shift)));
  Term added = term_shift_left(terms, term_resize(terms, false, piece, width), place.shift);
  return write_word(executor, words, place.index,
                    (SymbolicValue){term_or(terms, kept, added), TERM_NONE});
}

SymbolicValue words_write(Executor *executor, SymbolicValue words, Term offset,
                          SymbolicValue value) {
  unsigned word_size = word_size_of(executor, words);
  unsigned size = term_width(executor->terms, value.bits) / 8;
  unsigned step = piece_size(executor, offset, size, word_size);
  if (size == word_size && step == word_size) {
    return write_word(executor, words, offset, value);
  }
  Term bits = addresses_show(executor, value);
  for (unsigned done = 0; done < size; done += step) {
    words = write_piece(executor, words, offset_by(executor, offset, done),
                        term_extract(executor->terms, bits, 8 * done, 8 * step));
  }
  return words;
}

SymbolicValue words_choose(Executor *executor, Term condition, SymbolicValue then,
                           SymbolicValue otherwise) {
  TermStore *terms = executor->terms;
  SymbolicValue result = {term_ite(terms, condition, then.bits, otherwise.bits), TERM_NONE};
  if (then.object || otherwise.object) {
    Term objects =
        term_ite(terms, condition, object_array(executor, then), object_array(executor, otherwise));
    result.object = with_targets_of(executor, objects, then.object, otherwise.object);
  }
  return result;
}

SymbolicValue words_splice(Executor *executor, SymbolicValue words, Term offset, Term size,
                           SymbolicValue source, Term source_offset) {
  TermStore *terms = executor->terms;
  SymbolicValue result = {
      term_array_splice(terms, words.bits, offset, size, source.bits, source_offset), TERM_NONE};
  if (words.object || source.object) {
    Term objects = term_array_splice(terms, object_array(executor, words), offset, size,
                                     object_array(executor, source), source_offset);
    result.object = with_targets_of(executor, objects, words.object, source.object);
  }
  return result;
}
