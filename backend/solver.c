// Settles trivial queries, hands the others to an engine, and checks the models that come back.
#include "backend/solver.h"

#include "backend/solving/engine.h"
#include "support/memory.h"

#include <assert.h>

struct Solver {
  TermStore *store;
  SolverKind kind;
  Engine *engine;
  Model model;
  TermList open; // the conditions of this query that are not constants
};

bool solver_is_available(SolverKind kind) {
  return kind == SOLVER_CADICAL;
}

Solver *solver_create(TermStore *store, SolverKind kind) {
  Solver *solver = memory_allocate(1, sizeof(Solver));
  *solver = (Solver){.store = store, .kind = kind, .model = {.store = store}};
  return solver;
}

void solver_free(Solver *solver) {
  if (!solver) {
    return;
  }
  if (solver->engine) {
    solver->engine->free(solver->engine);
  }
  model_clear(&solver->model);
  VECTOR_FREE(&solver->open);
  free(solver);
}

SolverAnswer solver_check(Solver *solver, const Term *conditions, size_t count,
                          SolverLimits limits) {
  model_clear(&solver->model);
  solver->model.read_variable = NULL;
  solver->open.count = 0;
  for (size_t i = 0; i < count; i++) {
    if (conditions[i] == TERM_FALSE) {
      return SOLVER_UNSATISFIABLE;
    }
    if (conditions[i] != TERM_TRUE) {
      VECTOR_PUSH(&solver->open, conditions[i]);
    }
  }
  if (solver->open.count == 0) {
    return SOLVER_SATISFIABLE;
  }
  if (!solver->engine) {
    solver->engine = sat_engine_create(solver->store);
  }
  SolverAnswer answer = solver->engine->check(solver->engine, solver->open.items,
                                              solver->open.count, limits, &solver->model);
  assert(answer != SOLVER_SATISFIABLE || model_satisfies(&solver->model, conditions, count));
  return answer;
}

Bits solver_value(Solver *solver, Term term) {
  assert(!term_index_width(solver->store, term));
  return model_value(&solver->model, term);
}

void solver_visit_cells(Solver *solver, Term array_variable, SolverCellVisitor *visit,
                        void *context) {
  model_visit_cells(&solver->model, array_variable, visit, context);
}
