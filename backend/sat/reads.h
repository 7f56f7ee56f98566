// Array axioms on demand. Open reads make the circuit allow more than the terms do, so its
// refutations stand; a solution is accepted only if the terms evaluate to true under it.
#pragma once

#include "backend/sat/blaster.h"
#include "backend/sat/cnf.h"
#include "backend/solving/model.h"

// Gives the model the elements that the reads of array variables see in this lane. With an
// instance, only the reads that it has reached count.
void reads_fill_model(Blaster *blaster, const Cnf *cnf, unsigned lane, Model *model);

// Adds lemmas that exclude the instance's solution, which is in `lane` and in `model` but does not
// satisfy the terms. Later rounds add more at once. False if the deadline passed.
bool reads_refine(Blaster *blaster, const Cnf *cnf, unsigned lane, Model *model, unsigned round,
                  Deadline deadline);
