// What is verified: the files, the machine and the checks, also in the terms of SV-COMP.
#pragma once

#include "ir/checks.h"

// Flags: one property file may ask for several.
typedef enum Formula {
  FORMULA_UNREACH_CALL = 1 << 0,
  FORMULA_NO_OVERFLOW = 1 << 1,
  FORMULA_VALID_FREE = 1 << 2,
  FORMULA_VALID_DEREF = 1 << 3,
  FORMULA_VALID_MEMTRACK = 1 << 4,
  FORMULA_VALID_MEMCLEANUP = 1 << 5,
} Formula;

// What a property file says.
typedef struct Specification {
  unsigned formulas;
  const char *entry;
  const char *error_function; // of FORMULA_UNREACH_CALL
  const char *unsupported;    // the first formula that is well formed but not one of ours, or NULL
} Specification;

typedef struct Task {
  Arena arena;
  TextList files;
  const char *witness;       // to validate, or NULL
  const char *given_witness; // by the task definition, even if it is not validated
  unsigned pointer_width;
  bool malloc_may_fail;
  bool has_property_file;
  bool is_stored; // the program comes from a .goto file, so options no longer bear on its code
  // Without a property file, it has no formulas, and the error function is the user's or NULL.
  Specification specification;
  CheckOptions checks;
} Task;

// The formula that a property of this kind belongs to, or 0.
Formula task_formula_of(PropertyKind kind);
// The competition's name for what is violated, such as "valid-deref"; NULL without a property file.
const char *task_violated_name(const Task *task, PropertyKind kind);
// As in a property file: "G valid-free". NULL for FORMULA_UNREACH_CALL, which names a function.
const char *task_formula_text(Formula formula);
// One line of a property file.
const char *task_formula_line(Arena *arena, const Specification *specification, Formula formula);
