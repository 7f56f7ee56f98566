// Lets counting loops skip many iterations in one exact step; see docs/loop-summaries.md.
#pragma once

#include "ir/program.h"
#include "support/deadline.h"

// Changes a simplified program into one with the same verdict, in which such loops end after a few
// rounds. Returns how many loops it changed. It adds sites, but the choices of a counterexample are
// those of one in the original program as well.
unsigned closed_form_apply(Program *program, Deadline deadline);
