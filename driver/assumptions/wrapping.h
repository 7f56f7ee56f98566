// The signed operations in the user's code that may overflow, and so wrap in a proof that does not
// check for that. The caller frees the lists; subjects are static or in `arena`.
#pragma once

#include "ir/checks.h"

// All that could by their type alone.
PremiseList wrapping_list_all(const Program *checked, const CheckOptions *checks);
// Those for which a brief search cannot rule it out. `proved` is checked, and violates nothing.
PremiseList wrapping_list_possible(Arena *arena, const Program *proved, const CheckOptions *checks);
