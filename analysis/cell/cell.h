// Prepares the proof of a program whose loops walk arrays, by reasoning about one arbitrary cell;
// see docs/loop-summaries.md.
#pragma once

#include "ir/invariant.h"

// Where a loop accumulates cells whose contents can be guessed from the loops before it, asserts
// that they have those contents and goes on with the guess. If the result is safe, so is the
// original. Returns whether it changed the program, which is simplified and flattened.
bool cell_substitute_known(Program *program);

// Checks each assertion about arrays in one arbitrary iteration, chosen at the start of the
// program, and only assumes it in the others. The first violation of an execution is in some
// iteration, so the verdict stays. Appends guesses at invariants about the cells which that
// iteration depends on, with their expressions in the program's arena. Returns false if no loop
// walks an array.
bool cell_focus(Program *program, InvariantList *guesses);
