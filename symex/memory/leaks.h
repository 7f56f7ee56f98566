// Conditions on the heap as a whole.
#pragma once

#include "symex/execute/executor.h"

// Of the heap objects whose serial is at least `first_serial`, none is alive.
Term leaks_heap_is_empty(Executor *executor, const SymbolicState *state, uint32_t first_serial);

// Only for assertions: the result can be made false exactly if some heap object is lost.
Term leaks_heap_is_tracked(Executor *executor, const Frame *frame, const SymbolicState *state);
