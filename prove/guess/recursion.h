// Guesses at what holds when a recursive function is called, and when it returns.
#pragma once

#include "ir/invariant.h"

void recursion_guess(const Program *program, const Function *function, Arena *arena,
                     InvariantList *guesses);
