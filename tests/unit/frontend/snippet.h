// Runs the front end on C text.
#pragma once

#include "frontend/frontend.h"

// The valid program, or NULL with the error in `diagnostics`.
Program *snippet_read(const char *text, Diagnostics *diagnostics);
