// Decides who works on a query: the algebra, bisection or the engine. Checks every model.
#include "backend/solver.h"

#include "backend/algebra/prover.h"
#include "backend/bisection/bisection.h"
#include "backend/boolector/library.h"
#include "backend/solving/engine.h"
#include "backend/solving/survey.h"
#include "support/memory.h"

#include <assert.h>
#include <string.h>
#include <unistd.h>

enum {
  // Most linear queries are settled sooner than the algebra could be set up.
  CONFLICTS_BEFORE_ALGEBRA = 100,
  QUICKLY_ENCODED_TERMS = 1000,
  STANDING = 2,
  QUICK_WORK = 1000000,
  LINEAR_WORK = 5000000,
  PRODUCT_WORK = 60000000,
  PRODUCT_FAILURES = 6,
  // In evaluations of a term, of which about 15,000 take a millisecond.
  FIRST_BISECTION_WORK = 60000,
  FLOAT_BISECTION_FACTOR = 8,
  HOPELESS_BISECTION_WORK = 250000000,
  WORK_PER_QUERY = 5000,
  WORK_PER_SURVEYED_TERM = 400,
};

struct Solver {
  TermStore *store;
  SolverKind kind;
  Engine *engine;
  Bisection *bisection; // of the last query
  Model model;
  Pacer pacer;  // for callers that count no work
  int standing; // of the shortcuts: STANDING when they last answered, less one for each failure
  Survey survey;
  size_t encoded_size; // of the survey, when the engine was last asked
  // The conditions of the last query that are not constants, and then its lemmas.
  TermList goals;
  size_t condition_count;
  bool is_unfinished; // the shortcuts have had their turn at that query, but there is no answer
};

static bool is_solver_setting(const char *entry) {
  return strncmp(entry, "BTOR", strlen("BTOR")) == 0 ||
         strncmp(entry, "CADICAL", strlen("CADICAL")) == 0;
}

void solver_clear_environment(void) {
  char **kept = environ;
  for (char **entry = environ; *entry; entry++) {
    if (!is_solver_setting(*entry)) {
      *kept++ = *entry;
    }
  }
  *kept = NULL;
}

bool solver_is_available(SolverKind kind) {
  return kind == SOLVER_CADICAL || boolector_library_exists();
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
  bisection_free(solver->bisection);
  model_clear(&solver->model);
  term_map_free(&solver->survey.known);
  VECTOR_FREE(&solver->goals);
  free(solver);
}

static SolverAnswer ask_engine(Solver *solver, SolverLimits limits) {
  if (!solver->engine && solver->kind == SOLVER_BOOLECTOR) {
    solver->engine = boolector_engine_create(solver->store);
  }
  if (!solver->engine) {
    solver->engine = sat_engine_create(solver->store);
  }
  solver->encoded_size = solver->survey.size;
  return solver->engine->check(solver->engine, solver->goals.items, solver->goals.count, limits,
                               &solver->model);
}

static SolverAnswer ask_algebra(Solver *solver, ProverLimits limits) {
  TermList lemmas = {0};
  bool is_refuted =
      prover_refutes(solver->store, solver->goals.items, solver->goals.count, limits, &lemmas);
  VECTOR_EACH(lemma, &lemmas) {
    if (*lemma != TERM_TRUE) {
      VECTOR_PUSH(&solver->goals, *lemma);
    }
  }
  VECTOR_FREE(&lemmas);
  return is_refuted ? SOLVER_UNSATISFIABLE : SOLVER_UNKNOWN;
}

// Takes turns between bisection and the engine, in growing slices, while the bisection has hope.
static SolverAnswer finish(Solver *solver, SolverLimits limits) {
  SolverAnswer answer = SOLVER_UNKNOWN;
  for (uint64_t work = FLOAT_BISECTION_FACTOR * FIRST_BISECTION_WORK;
       solver->bisection && !limits.conflicts &&
       bisection_remaining_work(solver->bisection) < HOPELESS_BISECTION_WORK;
       work *= 2) {
    Work start = deadline_spent(limits.deadline);
    answer = bisection_run(solver->bisection, work, limits.deadline, &solver->model);
    if (answer == SOLVER_UNKNOWN) {
      // The engine gets half as much as a bisection that looks set to finish.
      Work slice = (deadline_spent(limits.deadline) - start) / 2;
      answer =
          ask_engine(solver, (SolverLimits){.deadline = deadline_within(limits.deadline, slice)});
    }
    if (answer != SOLVER_UNKNOWN || deadline_passed(limits.deadline)) {
      return answer;
    }
  }
  return ask_engine(solver, limits);
}

static SolverAnswer start_bisection(Solver *solver, Arithmetic arithmetic, Deadline deadline) {
  solver->bisection = bisection_create(solver->store, solver->goals.items, solver->condition_count);
  uint64_t factor = arithmetic == ARITHMETIC_FLOATS ? FLOAT_BISECTION_FACTOR : 1;
  return solver->bisection ? bisection_run(solver->bisection, factor * FIRST_BISECTION_WORK,
                                           deadline, &solver->model)
                           : SOLVER_UNKNOWN;
}

static bool engine_goes_first(const Solver *solver) {
  bool is_large = solver->survey.size - solver->encoded_size >= QUICKLY_ENCODED_TERMS;
  return solver->kind == SOLVER_CADICAL && solver->standing <= (is_large ? -STANDING : 0);
}

// Tries each method that suits the arithmetic of the query, the likeliest and cheapest first.
static SolverAnswer try_shortcuts(Solver *solver, Deadline deadline) {
  Arithmetic arithmetic = ARITHMETIC_COUNTING;
  size_t surveyed = solver->survey.size;
  VECTOR_EACH(goal, &solver->goals) {
    Arithmetic found = survey_arithmetic(&solver->survey, solver->store, *goal);
    arithmetic = found > arithmetic ? found : arithmetic;
  }
  deadline_charge(deadline, WORK_PER_SURVEYED_TERM * (solver->survey.size - surveyed));
  if (arithmetic == ARITHMETIC_COUNTING) {
    return SOLVER_UNKNOWN;
  }
  SolverAnswer answer = SOLVER_UNKNOWN;
  if (arithmetic == ARITHMETIC_LINEAR && engine_goes_first(solver)) {
    answer = ask_engine(solver, (SolverLimits){deadline, CONFLICTS_BEFORE_ALGEBRA});
  }
  if (answer != SOLVER_UNKNOWN) {
    return answer;
  }
  bool has_products = arithmetic == ARITHMETIC_PRODUCTS;
  answer =
      ask_algebra(solver, (ProverLimits){deadline, has_products ? QUICK_WORK : LINEAR_WORK, 0});
  if (answer == SOLVER_UNKNOWN) {
    answer = start_bisection(solver, arithmetic, deadline);
  }
  if (answer == SOLVER_UNKNOWN && has_products) {
    answer = ask_algebra(solver, (ProverLimits){deadline, PRODUCT_WORK, PRODUCT_FAILURES});
  }
  solver->standing = answer == SOLVER_UNKNOWN ? solver->standing - 1 : STANDING;
  return answer;
}

static SolverAnswer solve(Solver *solver, SolverLimits limits) {
  if (!solver->is_unfinished) {
    bisection_free(solver->bisection);
    solver->bisection = NULL;
    SolverAnswer answer = try_shortcuts(solver, limits.deadline);
    if (answer != SOLVER_UNKNOWN || deadline_passed(limits.deadline)) {
      return answer;
    }
    solver->is_unfinished = true;
  }
  return finish(solver, limits);
}

// Makes the conditions the goals, unless they are those of the unfinished query.
static void set_goals(Solver *solver, const Term *conditions, size_t count) {
  TermList open = {0};
  for (size_t i = 0; i < count; i++) {
    if (conditions[i] != TERM_TRUE) {
      VECTOR_PUSH(&open, conditions[i]);
    }
  }
  solver->is_unfinished = solver->is_unfinished && open.count > 0 &&
                          open.count == solver->condition_count &&
                          memcmp(open.items, solver->goals.items, open.count * sizeof(Term)) == 0;
  if (solver->is_unfinished) {
    VECTOR_FREE(&open);
  } else {
    VECTOR_FREE(&solver->goals);
    solver->goals = open;
    solver->condition_count = open.count;
  }
}

SolverAnswer solver_check(Solver *solver, const Term *conditions, size_t count,
                          SolverLimits limits) {
  model_clear(&solver->model);
  solver->model.read_variable = NULL;
  for (size_t i = 0; i < count; i++) {
    if (conditions[i] == TERM_FALSE) {
      return SOLVER_UNSATISFIABLE;
    }
  }
  set_goals(solver, conditions, count);
  limits.deadline.pacer = limits.deadline.pacer ? limits.deadline.pacer : &solver->pacer;
  deadline_charge(limits.deadline, WORK_PER_QUERY);
  if (solver->goals.count == 0) {
    return SOLVER_SATISFIABLE;
  }
  SolverAnswer answer = solve(solver, limits);
  solver->is_unfinished &= answer == SOLVER_UNKNOWN;
  assert(answer != SOLVER_SATISFIABLE || model_satisfies(&solver->model, conditions, count));
  return answer;
}

Bits solver_value(Solver *solver, Term term) {
  assert(!term_index_width(solver->store, term));
  return model_value(&solver->model, term);
}

void solver_visit_elements(Solver *solver, Term array_variable, SolverElementVisitor *visit,
                           void *context) {
  model_visit_elements(&solver->model, array_variable, visit, context);
}
