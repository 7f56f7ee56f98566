// Chooses the relations that boxes range over, besides the variables.
#pragma once

#include "analysis/intervals/intervals.h"

typedef enum SideChoice {
  SIDES_OF_TRIP_COUNTS, // only those that bound a variable by the number of iterations
  SIDES_OF_PROPERTIES,  // also the checks' own constraints, pulled back through the program
} SideChoice;

// One list for each function. `plain` are the intervals without relations.
LinearList *sides_choose(const Intervals *plain, SideChoice choice);
size_t sides_count(const LinearList *relations, const Program *program);
void sides_free(LinearList *relations, const Program *program);
