// A counterexample in the user's terms, recorded from its replay.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"

typedef enum TraceStepKind {
  STEP_INPUT,         // `name`, which may be NULL, got `value` from the function `origin`
  STEP_UNINITIALISED, // `name` was read before it was written, and held `value`
  STEP_ASSIGNMENT,
  STEP_CALL, // of `name`; `value` lists the arguments
} TraceStepKind;

typedef struct TraceStep {
  TraceStepKind kind;
  uint32_t depth; // of calls that the user wrote
  Location location;
  const char *function;
  const char *name;
  const char *value;
  const char *origin;
} TraceStep;

// A long list loses its middle: `omitted` steps come before the one at `gap`.
typedef struct TraceStepList {
  VECTOR(TraceStep) steps;
  size_t gap;
  uint64_t omitted;
} TraceStepList;

typedef struct NamedValue {
  const char *name;
  const char *value;
} NamedValue;

// A call that is active at the violation.
typedef struct TraceFrame {
  const char *function;
  Location location;    // of the violation in the innermost, of the call in the others
  uint32_t values_line; // that line, or else the last one before it that tested any values
  NamedValue *values;
  size_t value_count;
} TraceFrame;

typedef struct Trace {
  Arena arena;
  TraceStepList inputs;      // inputs and uninitialised values
  TraceStepList steps;       // assignments and calls
  VECTOR(TraceFrame) frames; // innermost first
  size_t omitted_frames;
  Location leaked;      // of the allocation, if the violation is a leak
  const char *caveat;   // why a compiled program may run differently, or NULL
  bool ends_in_library; // within a call that the innermost frame made
  bool is_cut_short;    // the run was too long to follow to its end
} Trace;

// `choices` violate `property`. Unless `is_full`, the cost and the length are bounded.
Trace *trace_record(const Program *program, const Choices *choices, uint32_t property,
                    bool is_full);
