// Ranges that hold on one path. They decide most branches and checks without the solver.
//
// A term's own range holds everywhere. A fact narrows it for the executions of one state, so
// whatever is derived from a fact is right only under that state's guard.
#pragma once

#include "symex/state/state.h"

// Records what `condition` implies. Returns false if it contradicts the facts.
bool path_facts_learn(Executor *executor, SymbolicState *state, Term condition);
// Records the range of a computed term, so that long chains of arithmetic keep their bounds.
void path_facts_propagate(Executor *executor, SymbolicState *state, Term term);

TermRange path_facts_range(Executor *executor, const SymbolicState *state, Term term);
// A constant if the facts leave the term one value, else the term.
Term path_facts_simplify(Executor *executor, const SymbolicState *state, Term term);
// The same, from a fact about the term itself only.
Term path_facts_lookup(Executor *executor, const SymbolicState *state, Term term);

// The facts that hold in both states.
Trie path_facts_join(Executor *executor, const SymbolicState *left, const SymbolicState *right);
// Adds to `facts` a range for `merged`, which is one term in the left state and one in the right.
void path_facts_join_terms(Executor *executor, Trie *facts, Term merged, const SymbolicState *left,
                           Term left_term, const SymbolicState *right, Term right_term);
