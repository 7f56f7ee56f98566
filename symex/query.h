// Asks the solver about the executions of the last run.
#pragma once

#include "backend/solver.h"
#include "symex/execute/executor.h"

// Can both conditions hold, with all objects at possible addresses?
SolverAnswer query_check(Executor *executor, Solver *solver, Term first, Term second,
                         SolverLimits limits);
