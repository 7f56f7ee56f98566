// CaDiCaL for C, with the count of conflicts that its own C interface lacks.
#pragma once

#include "backend/solver.h"

typedef struct Cadical Cadical;

Cadical *cadical_create(void);
void cadical_free(Cadical *cadical);

// Literals are as in DIMACS.
void cadical_add_clause(Cadical *cadical, const int *literals, size_t count);
void cadical_assume(Cadical *cadical, int literal);
// Stops once `*conflicts` are spent, and takes off those that it did spend.
SolverAnswer cadical_solve(Cadical *cadical, Deadline deadline, uint64_t *conflicts);
bool cadical_value(Cadical *cadical, int variable);
