// Questions about pointers, and their conversion to and from addresses.
#pragma once

#include "symex/execute/executor.h"

// Any value as a number: for a pointer, its address.
Term pointers_to_integer(Executor *executor, Value value);
Value pointers_from_integer(Executor *executor, const State *state, Term address);
// A value from memory as a pointer, wherever it was stored as a number.
Value pointers_from_stored(Executor *executor, const State *state, Value stored);
// The objects whose addresses show neither overlap nor wrap around.
Term pointers_address_rules(Executor *executor);

Term pointers_same_object(Executor *executor, Value left, Value right);
Term pointers_equal(Executor *executor, Value left, Value right);
Term pointers_less(Executor *executor, const State *state, Value left, Value right);
Term pointers_difference(Executor *executor, const State *state, Value left, Value right);

Term pointers_object_size(Executor *executor, Value pointer);
Term pointers_can_access(Executor *executor, const State *state, Value pointer, Term size,
                         bool is_write);
Term pointers_can_free(Executor *executor, const State *state, Value pointer);
