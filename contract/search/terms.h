// Chooses the terms that boxes range over, besides the variables.
#pragma once

#include "analysis/intervals/intervals.h"

typedef enum TermChoice {
  TERMS_OF_TRIP_COUNTS, // only those that bound a variable by the number of iterations
  TERMS_OF_PROPERTIES,  // also the checks' own constraints, pulled back through the program
} TermChoice;

// One list for each function. `plain` are the intervals without terms.
LinearList *terms_choose(const Intervals *plain, TermChoice choice);
size_t terms_count(const LinearList *terms, const Program *program);
void terms_free(LinearList *terms, const Program *program);
