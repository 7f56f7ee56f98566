// The Boolean structure of a query, with every comparison as a free input. Each of its solutions is
// a case: a list of comparisons that together make the query true.
#pragma once

#include "backend/algebra/reasons.h"
#include "backend/sat/cnf.h"
#include "backend/terms/shape.h"
#include "backend/terms/term_map.h"

typedef struct Skeleton {
  TermStore *store;
  Circuit circuit;
  Cnf *cnf;
  TermMap literals; // plus one
  TermList pending;

  // The present case.
  TermList facts; // conditions that hold in it, at most MAXIMUM_FACTS
  TermMap explained;
  uint64_t work; // a measure of the time spent on all cases
} Skeleton;

void skeleton_initialize(Skeleton *skeleton, TermStore *store);
void skeleton_free(Skeleton *skeleton);

void skeleton_assert(Skeleton *skeleton, Term condition);
// Finds a case for the conditions, which have been asserted. Its first facts are the newest.
SolverAnswer skeleton_next_case(Skeleton *skeleton, const Term *conditions, size_t count,
                                Deadline deadline, uint64_t *conflicts);
// Rules out all cases that have these facts, and returns the condition that says so.
Term skeleton_exclude(Skeleton *skeleton, const Reasons *reasons);

// The branch that an if-then-else takes in the present case, and why. This may add facts.
// TERM_NONE if there is no room for them.
Term skeleton_choose(Skeleton *skeleton, Term choice, Reasons *reasons);

// False unless the fact is an integer comparison or the negation of one.
bool skeleton_comparison(const Skeleton *skeleton, size_t fact, Shape *comparison, bool *holds);
