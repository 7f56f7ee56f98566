// The expanders behind the table in memory.c, and the checks that they share with printing.
#pragma once

#include "frontend/typing/intrinsics/intrinsic.h"

// ---- allocation.c

Expander allocation_malloc;
Expander allocation_calloc;
Expander allocation_aligned;
// The two halves of malloc: whether it fails, which sets errno, and else the new block.
Expander allocation_fails;
Expander allocation_granted;
// A new object, and nothing else.
Expander allocation_certain;

// ---- block.c

// A copy or a fill, as `detail` says.
Expander block_plain;
// The same, which requires pointers that are not null.
Expander block_checked;
// The same, which also requires that the blocks do not overlap.
Expander block_copy_apart;
// Whether two blocks, each a pointer and a size, share a byte.
Expander block_overlap;

// ---- library_call.c

// A property. If it is not checked, the execution goes on. `fault` says what is wrong.
Node *library_call_require(Checker *checker, Node *condition, const char *fault, Location location);
// Unsupported if the condition holds, because what follows the fault is not modelled.
Node *library_call_give_up(Checker *checker, Node *condition, const char *fault, Location location);
// Requires the condition, and gives up if it is violated but not checked.
Node *library_call_rely(Checker *checker, Node *condition, const char *fault, Location location);
Expander library_call_expand_rely;
// A property of the kind `dereference`, for bytes that glibc may touch but the model does not.
Expander library_call_expand_access;
// The function that the user called, which may be the model that holds this call.
const char *library_call_name(const Invocation *call);
// A call of the model `name`, which only sets errno; NULL if the program cannot see errno.
Node *library_call_for_errno(Checker *checker, const char *name, Location location);
