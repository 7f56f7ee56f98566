// Fits the start-up code to what main does with argv.
#pragma once

#include "ir/program.h"

// Tells models/start.c how many of the first strings main can get at, where its text shows that.
void start_limit_arguments(Program *program);
