// The lists of --show-properties and --show-loops.
#pragma once

#include "driver/run.h"

void report_write_listing(FILE *stream, const Options *options, const Program *checked);

// Reports a name in --unwindset that the list of loops does not have, and returns false.
bool report_check_loop_names(const Options *options, const Program *checked,
                             Diagnostics *diagnostics);
