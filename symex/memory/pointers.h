// Questions about pointers.
#pragma once

#include "symex/execute/executor.h"

Term pointers_same_object(Executor *executor, SymbolicValue left, SymbolicValue right);
Term pointers_equal(Executor *executor, const SymbolicState *state, SymbolicValue left,
                    SymbolicValue right);
Term pointers_less(Executor *executor, const SymbolicState *state, SymbolicValue left,
                   SymbolicValue right);
Term pointers_difference(Executor *executor, const SymbolicState *state, SymbolicValue left,
                         SymbolicValue right);

Term pointers_object_size(Executor *executor, SymbolicValue pointer);
Term pointers_can_access(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                         Term size, bool is_write);
Term pointers_can_free(Executor *executor, const SymbolicState *state, SymbolicValue pointer);
