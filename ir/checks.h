// Turns a lowered program into a checked one.
#pragma once

#include "ir/program.h"

typedef struct CheckOptions {
  bool enabled[PROPERTY_KIND_COUNT];
  // Whose call violates PROPERTY_ERROR_CALL, whatever the body does.
  const char *const *error_functions;
  size_t error_function_count;
} CheckOptions;

// Resolves indirect calls, adds the enabled checks, and drops the assertions of other kinds. A
// disabled assertion, and a division by zero that is not checked, end the execution quietly, as
// they do on the machine. An undefined shift or cast that is not checked gives any value.
// Afterwards, Program.properties lists exactly what is checked.
void checks_instrument(Program *program, const CheckOptions *options);
