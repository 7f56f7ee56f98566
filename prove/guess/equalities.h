// Guesses from sampled executions, and the use of such samples against other guesses. Each call
// runs the program for a few milliseconds, from a fixed seed.
#pragma once

#include "analysis/effects.h"
#include "ir/invariant.h"
#include "support/deadline.h"

// Appends the linear equalities and congruences that hold in all samples at each loop head, and at
// the entry and exit of each recursive function; if the program multiplies variables, also the
// polynomial equalities. The expressions are in `arena`.
void equalities_guess(const Program *program, const Effects *effects, Deadline deadline,
                      Arena *arena, InvariantList *guesses);

// Removes the unproved guesses that a state of some execution falsifies, and keeps the order.
void equalities_filter(const Program *program, Deadline deadline, InvariantList *guesses);
