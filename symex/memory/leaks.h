// Conditions on the heap as a whole.
#pragma once

#include "symex/execute/executor.h"

Term leaks_heap_is_empty(Executor *executor, const State *state);

// Only for assertions: the result can be made false exactly if some heap object is lost.
Term leaks_heap_is_tracked(Executor *executor, const Frame *frame, const State *state);
