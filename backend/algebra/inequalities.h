// Reads the facts of a case as linear constraints over the integers, wrap-around included.
#pragma once

#include "backend/algebra/skeleton.h"

typedef struct Inequalities Inequalities;

Inequalities *inequalities_create(Skeleton *skeleton);
void inequalities_free(Inequalities *inequalities);

// True if the facts in `conflict` cannot all hold.
bool inequalities_refute(Inequalities *inequalities, Reasons *conflict);
// True if the facts in `reasons` make the two terms equal.
bool inequalities_imply(Inequalities *inequalities, Term left, Term right, Reasons *reasons);
