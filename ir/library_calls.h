// Gives all that happens inside a library model the place of the user's call.
#pragma once

#include "ir/program.h"

// `program` is checked, and keeps its executions. Afterwards no property, loop, premise or
// instruction has a place in a model's source, and each call has properties of its own.
//
// Many copies slow a search down. If there are many, this also returns the same program with only a
// few, in which the other calls share models; otherwise NULL. Its properties have other numbers,
// but its choices replay on `program`, which must outlive it.
Program *library_calls_separate(Program *program);
