// One SAT instance for part of a circuit. A gate gets clauses only when a query reaches it.
#pragma once

#include "backend/sat/circuit.h"
#include "backend/solver.h"

typedef struct Cnf Cnf;

Cnf *cnf_create(Circuit *circuit);
void cnf_free(Cnf *cnf);
size_t cnf_variable_count(const Cnf *cnf);

// Makes the literal hold in all later queries.
void cnf_assert(Cnf *cnf, Literal literal);
// Can the assumptions hold, along with the constraints of all groups that have been reached?
// `conflicts` is as for cadical_solve().
SolverAnswer cnf_solve(Cnf *cnf, const Literal *assumptions, size_t count, Deadline deadline,
                       uint64_t *conflicts);

// Whether a query has reached it.
bool cnf_has_literal(const Cnf *cnf, Literal literal);
bool cnf_has_group(const Cnf *cnf, uint32_t group);
// Puts the solution into one lane of the circuit. Inputs that were not reached keep their values.
void cnf_store_solution(Cnf *cnf, unsigned lane);
