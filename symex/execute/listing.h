// Prints a run in single-assignment form as it goes.
#pragma once

#include "symex/execute/executor.h"

// `value` is what the instruction assigns, stores, assumes or asserts.
void listing_write(Executor *executor, const SymbolicState *state, const Instruction *instruction,
                   SymbolicValue value);
