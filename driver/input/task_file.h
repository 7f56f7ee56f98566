// Reads SV-COMP task definitions (.yml). The expected verdicts in them are never looked at.
#pragma once

#include "driver/options/options.h"

typedef struct TaskFile {
  TextList files;
  TextList property_files;
  unsigned pointer_width; // or 0 if the task names no data model
  const char *witness;    // of a validation task, and then not among the files; else NULL
} TaskFile;

// Returns false after reporting why not. The caller frees both lists either way.
bool task_file_read(const char *path, Arena *arena, TaskFile *task, Diagnostics *diagnostics);
