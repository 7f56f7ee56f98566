// From what the search has found to what the user is told.
#pragma once

#include "driver/run.h"

Verdict verdict_of(const Findings *findings);
// Whether more searching is of no use.
bool verdict_is_final(const Findings *findings);

// The run as it stands. Text goes to `arena`, and the caller frees the premises.
Result verdict_result(const Run *run, Arena *arena);
