// Runs the system's C preprocessor: $CTRBMC_CPP, else $CPP, else `cpp`.
#pragma once

#include "frontend/context.h"
#include "support/source.h"

// The output, with line markers, which the caller frees. NULL after reporting an error. Line
// markers in `source` are blanked.
char *preprocessor_run(Context *context, const char *path, SourceText *source);
