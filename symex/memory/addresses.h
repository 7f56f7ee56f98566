// The addresses of objects, and conversions between pointers and integers.
#pragma once

#include "symex/execute/executor.h"

// Any value as a number. The objects of a pointer get addresses, for comparing only.
Term addresses_of(Executor *executor, SymbolicValue value);
// The same for a number that the program gets to see, and so may turn into a pointer again.
Term addresses_show(Executor *executor, SymbolicValue value);
SymbolicValue addresses_to_pointer(Executor *executor, const SymbolicState *state, Term address);
// A value from memory as a pointer, wherever it was stored as a number.
SymbolicValue addresses_read_as_pointer(Executor *executor, const SymbolicState *state,
                                        SymbolicValue stored);
Term addresses_are_in_margin(Executor *executor, Term address);

typedef enum AddressLayout {
  LAYOUT_ANY,   // all that a machine can choose
  LAYOUT_ROOMY, // no object is oversized, touches another, or takes the place of a dead one
} AddressLayout;

// That the object at `position` in Objects.placed fits in memory, beside the earlier ones.
Term addresses_rule(Executor *executor, uint32_t position, AddressLayout layout);
