// Programs in the IR's text form, for the tests of the later stages.
#pragma once

#include "ir/program.h"

// `text` follows the version line. Fails the test if it is not valid.
Program *programs_read(const char *text);
// The first of that name.
Function *programs_function(const Program *program, const char *name);
Variable *programs_variable(const Program *program, const char *name);
