// An object's contents as arrays, for offsets that are not constant.
//
// The arrays are indexed by byte offset, and only multiples of the object's word size are used. The
// word size is that of the first access that needs an array, so a typical array of one type costs
// one read or write per access. Accesses of other sizes and alignments go byte by byte.
#pragma once

#include "symex/execute/executor.h"

// Fixes the word size, if it is still open, to suit `size` bytes at `offset`. Returns it.
unsigned words_prepare(Executor *executor, uint32_t object, Term offset, unsigned size);

// The arrays that lie under the object's cells. Its word size must be fixed.
Value words_of_object(Executor *executor, const State *state, uint32_t object);
// The array variable that holds the first contents of an object that is not zeroed.
Term words_arbitrary(Executor *executor, uint32_t object);

Value words_read(Executor *executor, Value words, Term offset, unsigned size);
Value words_write(Executor *executor, Value words, Term offset, Value value);
Value words_choose(Executor *executor, Term condition, Value then, Value otherwise);
// Every byte is `byte`.
Value words_filled(Executor *executor, unsigned word_size, Term byte);
// Both have one word size, of which the offsets and the size are multiples.
Value words_splice(Executor *executor, Value words, Term offset, Term size, Value source,
                   Term source_offset);

// The number of `size` bytes that are all `byte`.
Term words_repeat(TermStore *terms, Term byte, unsigned size);
