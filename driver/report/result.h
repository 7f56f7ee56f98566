// Reports a run that has ended.
#pragma once

#include "driver/run.h"

// The caller holds the run's lock.
ExitCode report_result(Run *run);
