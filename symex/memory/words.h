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
SymbolicValue words_of_object(Executor *executor, const SymbolicState *state, uint32_t object);
// The array variable that holds the first contents of an object that is not zeroed.
Term words_arbitrary(Executor *executor, uint32_t object);

SymbolicValue words_read(Executor *executor, SymbolicValue words, Term offset, unsigned size);
SymbolicValue words_write(Executor *executor, SymbolicValue words, Term offset,
                          SymbolicValue value);
SymbolicValue words_choose(Executor *executor, Term condition, SymbolicValue then,
                           SymbolicValue otherwise);
// Every byte is `byte`.
SymbolicValue words_filled(Executor *executor, unsigned word_size, Term byte);
// Both have one word size, of which the offsets and the size are multiples.
SymbolicValue words_splice(Executor *executor, SymbolicValue words, Term offset, Term size,
                           SymbolicValue source, Term source_offset);

// The number of `size` bytes that are all `byte`.
Term words_repeat(TermStore *terms, Term byte, unsigned size);
