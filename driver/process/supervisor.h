// The main thread: it waits for the pipeline, enforces the limits, and shows the progress.
#pragma once

#include "driver/run.h"

// Runs `work` in a thread until it returns, a limit is reached, or the user interrupts. Returns
// with the run's lock held and `run->stop` set, so the run can be reported as it stands.
void supervisor_run(Run *run, void (*work)(Run *run));
