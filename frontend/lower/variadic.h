// The buffer that holds the arguments for `...`.
#pragma once

#include "frontend/lower/lowerer.h"

// Stores the values of the nodes, and gives the address of the first, or null if there are none.
const Expression *variadic_pack(Lowerer *lowerer, Node *const *nodes,
                                const Expression *const *values, size_t count);
