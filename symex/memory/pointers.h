// Questions about pointers.
#pragma once

#include "symex/execute/executor.h"

Term pointers_same_object(Executor *executor, Value left, Value right);
Term pointers_equal(Executor *executor, const State *state, Value left, Value right);
Term pointers_less(Executor *executor, const State *state, Value left, Value right);
Term pointers_difference(Executor *executor, const State *state, Value left, Value right);

Term pointers_object_size(Executor *executor, Value pointer);
Term pointers_can_access(Executor *executor, const State *state, Value pointer, Term size,
                         bool is_write);
Term pointers_can_free(Executor *executor, const State *state, Value pointer);
