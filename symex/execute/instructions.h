// The effect of one instruction on a state.
#pragma once

#include "symex/execute/executor.h"

// `state` is reachable, and may not be afterwards.
void instructions_run(Executor *executor, Frame *frame, SymbolicState *state, const Block *block,
                      size_t position);
