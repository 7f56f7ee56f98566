// Asks the solver about the executions of the last run.
#pragma once

#include "backend/solver.h"
#include "symex/execute/executor.h"
#include "symex/memory/addresses.h"

typedef struct Query {
  const Arrival *arrivals; // one of these happens
  size_t count;
  Term condition; // and this holds
  AddressLayout layout;
} Query;

// Whether any of the arrivals happens, with no regard to addresses.
Term query_any(Executor *executor, const Query *query);
// The same, with possible addresses for the objects that it has needed one for.
Term query_any_with_addresses(Executor *executor, const Query *query);

MUST_USE SolverAnswer query_check(Executor *executor, Solver *solver, const Query *query,
                                  SolverLimits limits);
