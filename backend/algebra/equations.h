// Refutes a case by showing that its equalities make the two sides of a disequality equal.
#pragma once

#include "backend/algebra/inequalities.h"

// True if the facts in `conflict` cannot all hold. `inequalities` may be NULL; if not, it is asked
// which sums never wrap and which bounds are met.
bool equations_refute(Skeleton *skeleton, Inequalities *inequalities, Reasons *conflict);
