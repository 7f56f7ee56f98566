// Forking, releasing and restricting states.
#include "symex/state/state.h"

#include "symex/execute/executor.h"
#include "symex/state/path_facts.h"

SymbolicState state_fork(const SymbolicState *state) {
  trie_share(state->registers);
  trie_share(state->lives);
  trie_share(state->arrays);
  trie_share(state->cells);
  trie_share(state->facts);
  return *state;
}

void state_release(Executor *executor, SymbolicState *state) {
  trie_release(&executor->pool, state->registers);
  trie_release(&executor->pool, state->lives);
  trie_release(&executor->pool, state->arrays);
  trie_release(&executor->pool, state->cells);
  trie_release(&executor->pool, state->facts);
  *state = (SymbolicState){0};
}

void state_assume(Executor *executor, SymbolicState *state, Term condition) {
  if (!state->is_reachable || condition == TERM_TRUE) {
    return;
  }
  state->guard = guard_extend(executor->terms, &executor->arena, state->guard, condition);
  if (guard_term(state->guard) == TERM_FALSE || !path_facts_learn(executor, state, condition)) {
    state_release(executor, state);
  }
}
