// Whether a proof is empty: true only because no execution gets to any property.
#pragma once

#include "report/result.h"

// `working` is the simplified form of `checked`. The cause that this gives is only a general one.
Vacuity vacuity_decide(const Program *checked, const Program *working);
// Of a program that is known to be vacuous. Text goes to `arena`.
Vacuity vacuity_explain(Arena *arena, const Program *checked, const Program *working);
