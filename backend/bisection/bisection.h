// Decides a query with few variables by cutting their ranges into boxes until the envelopes settle
// each box. It needs no circuit, which makes it the method of choice for numerical code on floats.
#pragma once

#include "backend/solving/model.h"

typedef struct Bisection Bisection;

// NULL if the query does not suit.
Bisection *bisection_create(const TermStore *store, const Term *conditions, size_t count);
void bisection_free(Bisection *bisection);

// Goes on for about `work` evaluations of a term. The model lasts as long as the bisection.
SolverAnswer bisection_run(Bisection *bisection, uint64_t work, Deadline deadline, Model *model);
// A guess at the work that is left, from the progress so far.
double bisection_remaining_work(const Bisection *bisection);
