// Whether a proof is empty: true only because no execution gets to any property.
#pragma once

#include "report/result.h"

// The cause that this gives is only a general one.
Vacuity vacuity_decide(const Program *checked);
// Of a program that is known to be vacuous. Text goes to `arena`.
Vacuity vacuity_explain(Arena *arena, const Program *checked);
