// Gives all that happens inside a library model the place of the user's call.
#pragma once

#include "ir/program.h"

// `program` is checked, and keeps its executions. Afterwards no property, loop, premise or
// instruction has a place in a model's source, and each call has properties of its own.
void library_calls_separate(Program *program);
