// What the solver needs of a decision procedure.
#pragma once

#include "backend/solving/model.h"

typedef struct Engine Engine;

struct Engine {
  // Fills the model if the answer is SOLVER_SATISFIABLE. No condition is a constant.
  SolverAnswer (*check)(Engine *engine, const Term *conditions, size_t count, SolverLimits limits,
                        Model *model);
  void (*free)(Engine *engine);
};

Engine *sat_engine_create(TermStore *store);

// NULL if the library cannot be loaded.
Engine *boolector_engine_create(TermStore *store);
