// C source that, compiled with the program, makes it take the counterexample's path.
#pragma once

#include "report/evidence/execution.h"
#include "report/result.h"

void harness_write(FILE *stream, const Result *result, const Execution *execution);
