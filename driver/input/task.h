// Puts the options, a task definition and a property file together.
#pragma once

#include "driver/exit_code.h"
#include "driver/input/property_file.h"
#include "driver/options/options.h"

// Returns EXIT_CODE_SUCCESSFUL, or another code after reporting why.
ExitCode task_prepare(Task *task, const Options *options, Diagnostics *diagnostics);
