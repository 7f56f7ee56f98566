// Reads SV-COMP property files (.prp).
#pragma once

#include "support/arena.h"
#include "support/diagnostics.h"

// Flags: one file may ask for several.
typedef enum Formula {
  FORMULA_UNREACH_CALL = 1 << 0,
  FORMULA_NO_OVERFLOW = 1 << 1,
  FORMULA_VALID_FREE = 1 << 2,
  FORMULA_VALID_DEREF = 1 << 3,
  FORMULA_VALID_MEMTRACK = 1 << 4,
  FORMULA_VALID_MEMCLEANUP = 1 << 5,
} Formula;

typedef struct Specification {
  unsigned formulas;
  const char *entry;
  const char *error_function; // of FORMULA_UNREACH_CALL
  const char *unsupported;    // the first formula that is well formed but not one of ours, or NULL
} Specification;

// Reads terminated `text`, which came from `path`. Returns false after reporting why not.
bool property_file_parse(const char *path, const char *text, Arena *arena,
                         Specification *specification, Diagnostics *diagnostics);
bool property_file_read(const char *path, Arena *arena, Specification *specification,
                        Diagnostics *diagnostics);

// One line of a property file, as the competition spells it.
const char *property_file_line(Arena *arena, const Specification *specification, Formula formula);
