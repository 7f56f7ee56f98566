// Reads the choices of one execution off the solver's model.
#pragma once

#include "backend/solver.h"
#include "ir/choices.h"
#include "symex/execute/executor.h"

Choices counterexample_read(Executor *executor, Solver *solver);
