// Reads test programs in the IR's text form.
#pragma once

#include "ir/program.h"

// `body` lacks the version line. Fails the test if it is not a valid program.
Program *programs_read(const char *body);
