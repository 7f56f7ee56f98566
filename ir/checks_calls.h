// Makes every call direct; a step of checks_instrument().
#pragma once

#include "ir/program.h"

// Each indirect call becomes a chain of tests over the functions whose address is taken. If none
// that fits the call matches, the execution ends as unsupported, or, with `checks_pointer`, by a
// violation if the pointer is no function at all. Those functions also get sites for their
// addresses.
void checks_resolve_calls(Program *program, bool checks_pointer);
