// Reads SV-COMP property files (.prp).
#pragma once

#include "report/task.h"
#include "support/diagnostics.h"

// Reads terminated `text`, which came from `path`. Returns false after reporting why not.
bool property_file_parse(const char *path, const char *text, Arena *arena,
                         Specification *specification, Diagnostics *diagnostics);
bool property_file_read(const char *path, Arena *arena, Specification *specification,
                        Diagnostics *diagnostics);
