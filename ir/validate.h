// Checks that a program keeps the rules of ir/program.h and ir/expression.h.
#pragma once

#include "ir/program.h"
#include "support/diagnostics.h"

// Reports the first rule that is broken, and returns false.
bool validate_program(const Program *program, Diagnostics *diagnostics);
