// Reads the task's files into one lowered program.
#pragma once

#include "driver/run.h"

// Also writes the dumps of the tokens and the syntax tree. Returns NULL after reporting why not.
Program *input_read_program(Run *run);
