// Turns a checked program into a smaller one with the same executions.
#pragma once

#include "ir/program.h"

// Promotes memory to registers, inlines small helpers and functions with one call, folds,
// propagates, turns branches to a failure or a halt into ASSERT and ASSUME, and drops dead code.
// With `validate`, checks the program after each pass and aborts if it is broken.
void simplify_program(Program *program, bool validate);

typedef struct SimplifyOptions {
  bool validate;
  // Also inlines functions of moderate size at each of several calls, for the techniques that look
  // at one function.
  bool flattens;
  bool keeps_inputs; // all of them, as they are, so that a trace of the result lists them
} SimplifyOptions;

void simplify_with_options(Program *program, SimplifyOptions options);
