// Turns the typed tree into the context's program, starting from the entry.
#pragma once

#include "frontend/typing/tree.h"

void lower_program(Context *context, const TypedProgram *typed);
