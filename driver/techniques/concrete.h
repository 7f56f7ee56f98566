// The techniques that run the program instead of solving formulas; see docs/concrete-runs.md.
#pragma once

#include "driver/techniques/technique.h"

// Looks for a violation by guided random runs, and proves a program that has only one execution.
void technique_hunt(Search *search);
// Visits every state, exactly or with the variables that do not matter forgotten.
void technique_exhaust(Search *search);
