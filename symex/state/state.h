// The symbolic state of all executions that have reached one program point.
#pragma once

#include "symex/state/guard.h"
#include "symex/state/trie.h"

typedef struct Executor Executor;

// A number has only `bits`. A pointer has its offset in `bits`, and its object's number in
// `object`, where TERM_NONE stands for object 0. A pair of arrays holds such values cell by cell.
typedef struct Value {
  Term bits;
  Term object;
} Value;

static inline uint64_t value_pack(Value value) {
  return (uint64_t)value.object << 32 | value.bits;
}

static inline Value value_unpack(uint64_t packed) {
  return (Value){(Term)packed, (Term)(packed >> 32)};
}

// A zeroed State is unreachable.
typedef struct State {
  bool is_reachable;
  const Guard *guard;
  Trie registers; // by slot; the slot of a local memory variable points to its object
  Trie lives;     // by object: the condition under which it is live
  Trie arrays;    // by object: what lies under its cells, if that is not its first contents
  Trie cells;     // by object and offset: values written at constant offsets; none overlap
  Trie facts;     // by term: a range that holds on this path
} State;

typedef VECTOR(State) StateList;

State state_fork(const State *state);
// Leaves the state unreachable.
void state_release(Executor *executor, State *state);
// Keeps the executions in which `condition` holds.
void state_assume(Executor *executor, State *state, Term condition);
