// C source that, compiled with the program, makes it take the counterexample's path.
#pragma once

#include "driver/evidence/execution.h"
#include "driver/run.h"

void harness_write(FILE *stream, const Run *run, const Execution *execution);
