// What is to be verified: the options, a task definition and a property file, put together.
#pragma once

#include "driver/exit_code.h"
#include "driver/input/property_file.h"
#include "driver/options/options.h"
#include "ir/checks.h"

typedef struct Task {
  Arena arena;
  TextList files;
  const char *witness;       // to validate, or NULL
  const char *given_witness; // by the task definition, even if it is not validated
  unsigned pointer_width;
  bool malloc_may_fail;
  bool has_property_file;
  // Without a property file, it has no formulas, and the error function is the user's or NULL.
  Specification specification;
  CheckOptions checks;
} Task;

// Returns EXIT_CODE_SUCCESSFUL, or another code after reporting why.
ExitCode task_prepare(Task *task, const Options *options, Diagnostics *diagnostics);

bool task_kind_is_leak(PropertyKind kind);
// The formula that a property of this kind belongs to, or 0.
Formula task_formula_of(PropertyKind kind);
// The competition's name for what is violated, such as "valid-deref"; NULL without a property file.
const char *task_violated_name(const Task *task, PropertyKind kind);
