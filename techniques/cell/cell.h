// Prepares the proof of a program whose loops walk arrays, by reasoning about one arbitrary cell;
// see docs/loop-summaries.md.
#pragma once

#include "ir/invariant.h"

// If a loop of the entry function steps a pointer, makes it step an offset instead, and returns
// true. The result may have expressions that are too deep, and is worth simplifying.
bool cell_split_pointers(Program *program);

// Whether a loop of the entry function counts, and accesses an array at an index that changes.
bool cell_applies(Program *program);

// These two take a simplified and flattened program, and return whether they changed it. They add
// assertions that justify the change, so if the result is valid and safe, the original is safe.
//
// Pads the rows of arrays with several dimensions to a power of two.
bool cell_pad_rows(Program *program);
// Where a loop accumulates cells whose contents can be guessed, goes on with the guess.
bool cell_substitute_known(Program *program);
// Appends such an assertion to a block of the entry function.
void cell_add_lemma(Program *program, Block *block, Location location, const Expression *condition);

// Checks each assertion about arrays in one arbitrary iteration, chosen at the start of the
// program, and only assumes it in the others. The first violation of an execution is in some
// iteration, so the verdict stays. Appends guesses at invariants about the cells which that
// iteration depends on, with their expressions in the program's arena.
void cell_focus(Program *program, InvariantList *guesses);
