// Copying and filling blocks of memory, at a cost that does not grow with a large size.
#pragma once

#include "symex/execute/executor.h"

void blocks_copy(Executor *executor, SymbolicState *state, SymbolicValue destination,
                 SymbolicValue source, Term size);
void blocks_fill(Executor *executor, SymbolicState *state, SymbolicValue destination, Term byte,
                 Term size);
