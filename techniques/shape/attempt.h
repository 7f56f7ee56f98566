// One attempt at a proof: a fixed point over all paths, at one precision.
#pragma once

#include "ir/program.h"
#include "support/deadline.h"
#include "techniques/shape/keys.h"

typedef struct Attempt {
  const Program *program;
  const Landmarks *landmarks;
  Deadline deadline;
  Precision precision;
  bool later_field_owns;     // see FoldOptions
  bool keeps_named_pointers; // even those that are not read again, as they keep objects tracked
  uint64_t work_limit;
} Attempt;

typedef struct AttemptResult {
  PathStop stop; // STOP_FINISHED is a proof
  uint64_t work;
  uint64_t heap_count;
} AttemptResult;

AttemptResult attempt_run(const Attempt *attempt);
