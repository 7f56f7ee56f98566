// Checks a violation witness, by searching only the executions that it describes.
#pragma once

#include "driver/run.h"

// A confirmed witness leaves a violation in the run's findings. A rejected one proves nothing about
// the program, so it leaves no verdict.
void validation_search(Run *run);
