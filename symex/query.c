// The rules on addresses grow with the square of the objects and seldom matter, so they join a
// query only after a model has broken them. Each arrival gets only the rules for the addresses that
// came before it: a later object that fits nowhere must not rule it out.
#include "symex/query.h"

enum {
  WORK_PER_PAIR = 10000, // of objects, in a rule
};

Term query_any(Executor *executor, const Query *query) {
  Term any = TERM_FALSE;
  for (size_t i = 0; i < query->count; i++) {
    any = term_or(executor->terms, any, query->arrivals[i].guard);
  }
  return any;
}

Term query_any_with_addresses(Executor *executor, const Query *query) {
  TermStore *terms = executor->terms;
  TermList rules = {0}; // by the number of addresses that they cover
  VECTOR_PUSH(&rules, TERM_TRUE);
  Term any = TERM_FALSE;
  for (size_t i = 0; i < query->count; i++) {
    const Arrival *arrival = &query->arrivals[i];
    while (rules.count <= arrival->address_count) {
      // Leaving a rule out only adds executions.
      Term rule = deadline_passed_after(executor->deadline, WORK_PER_PAIR * rules.count)
                      ? TERM_TRUE
                      : addresses_rule(executor, (uint32_t)rules.count - 1, query->layout);
      rule = term_and(terms, VECTOR_LAST(&rules), rule);
      VECTOR_PUSH(&rules, rule);
    }
    any = term_or(terms, any, term_and(terms, arrival->guard, rules.items[arrival->address_count]));
  }
  VECTOR_FREE(&rules);
  return any;
}

SolverAnswer query_check(Executor *executor, Solver *solver, const Query *query,
                         SolverLimits limits) {
  Term conditions[] = {query_any(executor, query), query->condition, TERM_TRUE};
  if (term_and(executor->terms, conditions[0], conditions[1]) == TERM_FALSE) {
    return SOLVER_UNSATISFIABLE;
  }
  SolverAnswer answer = solver_check(solver, conditions, 2, limits);
  if (answer != SOLVER_SATISFIABLE || executor->objects.placed.count == 0) {
    return answer;
  }
  conditions[2] = query_any_with_addresses(executor, query);
  if (deadline_passed(executor->deadline)) {
    return SOLVER_UNKNOWN;
  }
  return solver_value(solver, conditions[2]) ? answer : solver_check(solver, conditions, 3, limits);
}
