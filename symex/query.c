// The rules on addresses grow with the square of the objects and seldom matter, so they join a
// query only after a model has broken them.
#include "symex/query.h"

#include "symex/memory/pointers.h"

SolverAnswer query_check(Executor *executor, Solver *solver, Term first, Term second,
                         SolverLimits limits) {
  if (term_and(executor->terms, first, second) == TERM_FALSE) {
    return SOLVER_UNSATISFIABLE;
  }
  Term conditions[] = {first, second, TERM_TRUE};
  SolverAnswer answer = solver_check(solver, conditions, 2, limits);
  if (answer != SOLVER_SATISFIABLE || executor->objects.shown.count == 0) {
    return answer;
  }
  conditions[2] = pointers_address_rules(executor);
  if (deadline_passed(executor->deadline)) {
    return SOLVER_UNKNOWN;
  }
  return solver_value(solver, conditions[2]) ? answer : solver_check(solver, conditions, 3, limits);
}
