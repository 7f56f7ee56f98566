// Contraction of a whole program: the analyses propose, and the prover disposes.
#pragma once

#include "contract/search/choose.h"

typedef struct PlanOptions {
  Prover prover; // without a function, nothing is proved
  Deadline deadline;
  bool always_cut; // look for cuts even if the program is proved without them
} PlanOptions;

typedef struct Plan {
  Danger *proof; // if not NULL, the program is safe, by those of its lemmas that are proved

  Danger *danger;     // NULL if no cuts were looked for, or the program is too large
  CutChoice *choices; // one for each of its lookouts
  CutList cuts;       // the chosen ones
  bool cuts_are_proved;
} Plan;

// `plain` are the intervals without relations, and must outlive the result.
Plan plan_make(const Intervals *plain, const PlanOptions *options);
void plan_free(Plan *plan);

// Forward intervals with the relations of trip counts, or NULL if they cost too much. The caller
// frees `relations` after the result.
Intervals *plan_intervals_with_trip_counts(const Intervals *plain, LinearList **relations,
                                           Deadline deadline);
