// Types and links the files, and the parts of the library that they need.
#pragma once

#include "frontend/typing/tree.h"

// Function bodies are typed only if the entry or a static initializer mentions them.
TypedProgram typing_run(Context *context, const Syntax *const *units, size_t unit_count);
