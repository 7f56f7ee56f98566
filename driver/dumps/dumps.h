// The --dump options: each shows the program at one stage.
#pragma once

#include "driver/run.h"

// Each writes the dumps of its stage that were asked for, and returns false if it could not.
bool dumps_write_lowered(Run *run, const Program *lowered);
bool dumps_write_working(Run *run, const Program *working);

// Whether any dump from `first` on is asked for.
bool dumps_are_wanted(const Options *options, DumpKind first);
