// Drops what cannot influence whether a property is violated.
#pragma once

#include "ir/program.h"

// Keeps the assertions, assumptions and unsupported constructs of a simplified program, every loop
// and halt, and all that these depend on; then simplifies the rest. So the verdict stays, and a
// counterexample replays on the checked program. With `validate`, aborts if the result is broken.
void slice_program(Program *program, bool validate);
