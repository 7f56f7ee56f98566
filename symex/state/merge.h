// Joins the states that meet at a block into one.
#pragma once

#include "symex/execute/executor.h"

// Empties `states`. `block` is where they meet, or NULL at the function's exit.
SymbolicState merge_states(Executor *executor, const Frame *frame, const Block *block,
                           SymbolicStateList *states);
