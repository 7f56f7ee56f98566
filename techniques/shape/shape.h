// Shape analysis: proves programs that build lists and trees of any size. See docs/shapes.md.
#pragma once

#include "ir/program.h"
#include "support/attributes.h"
#include "support/deadline.h"

typedef struct ShapeResult {
  // No assertion fails, no access is invalid, nothing unsupported is reached, and if the program
  // tracks leaks, no object is ever lost.
  bool is_proved;
  uint64_t heap_count; // abstract heaps in the proof
} ShapeResult;

// Returns at once unless a loop allocates, and otherwise after a bounded amount of work.
MUST_USE ShapeResult shape_prove(const Program *program, Deadline deadline);
