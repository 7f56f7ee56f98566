// Finds concrete executions of a program that are worth auditing.
#pragma once

#include "ir/choices.h"
#include "ir/program.h"

typedef struct SampleRun {
  Choices choices;
  uint64_t steps; // that it was followed for
  bool has_ended;
  unsigned score;
} SampleRun;

typedef VECTOR(SampleRun) SampleRuns;

// A few runs, mostly long ones and those that reach new code.
SampleRuns runs_find(const Program *program, uint64_t seed);
