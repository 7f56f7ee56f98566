// The symbolic state of all executions that have reached one program point.
#pragma once

#include "symex/state/guard.h"
#include "symex/state/trie.h"

typedef struct Executor Executor;

// A number has only `bits`. A pointer has its offset in `bits`, and its object's number in
// `object`, where TERM_NONE stands for object 0. A pair of arrays holds such values cell by cell.
typedef struct SymbolicValue {
  Term bits;
  Term object;
} SymbolicValue;

static inline uint64_t value_pack(SymbolicValue value) {
  return (uint64_t)value.object << 32 | value.bits;
}

static inline SymbolicValue value_unpack(uint64_t packed) {
  return (SymbolicValue){(Term)packed, (Term)(packed >> 32)};
}

// A zeroed SymbolicState is unreachable.
typedef struct SymbolicState {
  bool is_reachable;
  const PathGuard *guard;
  Trie registers; // by slot; the slot of a local memory variable points to its object
  Trie lives;     // by object: the condition under which it is live
  Trie arrays;    // by object: what lies under its cells, if that is not its first contents
  Trie cells;     // by object and offset: values written at constant offsets; none overlap
  Trie facts;     // by term: a range that holds on this path
} SymbolicState;

typedef VECTOR(SymbolicState) SymbolicStateList;

SymbolicState state_fork(const SymbolicState *state);
// Leaves the state unreachable.
void state_release(Executor *executor, SymbolicState *state);
// Keeps the executions in which `condition` holds.
void state_assume(Executor *executor, SymbolicState *state, Term condition);
