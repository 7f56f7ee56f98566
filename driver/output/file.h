// Output files, which are written whole or not at all.
#pragma once

#include "driver/run.h"

typedef struct Output {
  const char *path; // NULL for standard output
  FILE *stream;
  char *text;
  size_t length;
} Output;

// Refuses, before any work is done, a file that cannot be written or would replace an input.
ExitCode output_check_paths(Run *run);

// The Output must stay where it is until it is closed.
FILE *output_open(Output *output, const char *path);
// Puts the file in place. The caller holds the run's lock, so the process does not end halfway. A
// failure is reported, becomes the run's error, and returns false.
bool output_commit(Output *output, Run *run);
// The same, taking the lock.
bool output_close(Output *output, Run *run);
void output_discard(Output *output);
