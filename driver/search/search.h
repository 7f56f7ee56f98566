// Runs the chosen strategy on a checked program.
#pragma once

#include "driver/run.h"
#include "driver/search/scheduler.h"

// A simplified and sliced copy, with the same verdict.
Program *search_make_working_program(const Run *run, const Program *checked);

// A search with the run's options and no budget, that reports to the run.
Schedule search_schedule(Run *run, const Program *checked, const Program *working);
