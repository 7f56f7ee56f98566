// Loads and stores through pointers.
//
// What an invalid access does is left open by C. Here it goes to some object that the pointer may
// validly point to, or past the object's end, so that valid accesses carry no test. Each one is
// noted in Executor.invalid_access, and an execution with one is never reported as a violation.
#pragma once

#include "symex/execute/executor.h"

// One object that a pointer may point into.
typedef struct Referent {
  uint32_t object;
  Term condition;
} Referent;

typedef VECTOR(Referent) ReferentList;

// Those that are live, and writable if need be. The caller frees the list.
ReferentList access_referents(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                              bool is_write);
// Notes the executions in which the access is made, under `condition`, and is not valid.
void access_note(Executor *executor, const SymbolicState *state, SymbolicValue pointer, Term size,
                 bool is_write, Term condition);

// The value as it was stored: see pointers_to_integer() and pointers_from_stored().
SymbolicValue access_read(Executor *executor, const SymbolicState *state, SymbolicValue pointer,
                          unsigned size);
void access_write(Executor *executor, SymbolicState *state, SymbolicValue pointer,
                  SymbolicValue value, Term condition);
// Also writes to a read-only object.
void access_initialise(Executor *executor, SymbolicState *state, SymbolicValue pointer,
                       SymbolicValue value);
