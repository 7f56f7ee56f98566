// Reports a run that has ended.
#pragma once

#include "driver/run.h"

// The caller holds the run's lock.
ExitCode ending_report(Run *run);
