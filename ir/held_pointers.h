// A step of checks_instrument(), for programs that are checked for leaks.
#pragma once

#include "ir/program.h"

// In `use(check(), malloc(4))`, only a temporary points to the block while check() runs, and
// temporaries do not keep a block from being lost. This copies each such pointer to a hidden global
// for the length of the call. It changes no value that the program reads.
void held_pointers_keep(Program *program);
