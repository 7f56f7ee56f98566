// Guesses at the uninitialised storage that a witness leaves open.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"

// `inputs`, which has no bytes, and `filler` in the bytes of the user's variables and of allocated
// blocks. Only the start of a large object is filled.
Choices filling_extend(const Program *program, const Choices *inputs, uint8_t filler);
