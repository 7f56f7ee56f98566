// Removes what forward intervals show never to matter.
#pragma once

#include "analysis/intervals/intervals.h"

// A clone without the checks that cannot fail and the edges that cannot be taken; NULL if there are
// none, or if the program tracks leaks. `intervals` are plain. Every execution stays as it was.
Program *prune_program(const Intervals *intervals);
