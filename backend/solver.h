// The interface to an incremental solver over the terms of one store. Nothing is ever asserted for
// good: queries differ by their assumptions, and only the terms that they reach are encoded.
#pragma once

#include "backend/term.h"
#include "support/deadline.h"

typedef enum SolverKind {
  SOLVER_CADICAL,
  SOLVER_BOOLECTOR,
} SolverKind;

typedef enum SolverAnswer {
  SOLVER_UNKNOWN, // a limit was reached; the solver can still be used
  SOLVER_SATISFIABLE,
  SOLVER_UNSATISFIABLE,
} SolverAnswer;

typedef struct SolverLimits {
  Deadline deadline;
  uint64_t conflicts; // 0 for no limit; Boolector heeds only the deadline
} SolverLimits;

typedef struct Solver Solver;

// Both solvers take options from the environment, which would change their answers' form or make
// them print. This removes those variables, so it must come before any thread starts.
void solver_clear_environment(void);

bool solver_is_available(SolverKind kind);
// Cheap: the engine starts with the first query that needs it. CaDiCaL stands in for a Boolector
// that cannot be loaded.
Solver *solver_create(TermStore *store, SolverKind kind);
void solver_free(Solver *solver);

// Can all these conditions hold at once?
SolverAnswer solver_check(Solver *solver, const Term *conditions, size_t count,
                          SolverLimits limits);

// The value of any bit-vector term, also a newer one, in the model of the last query, which was
// satisfiable. Variables that the query did not reach take one fixed value each.
Bits solver_value(Solver *solver, Term term);

// Visits the elements of an array variable that the model sets. All others hold zero.
typedef void SolverElementVisitor(void *context, Bits index, Bits value);
void solver_visit_elements(Solver *solver, Term array_variable, SolverElementVisitor *visit,
                           void *context);
