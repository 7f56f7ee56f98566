// The parts of the interpreter that its main loop calls.
#pragma once

#include "interpreter/machine/machine.h"

// Both set `next`. The registers and operations may move.
void machine_enter(Machine *machine, uint32_t function, uint32_t call);
void machine_leave(Machine *machine, const RawValue *value);

// Performs the operation at `stopped_at`, whatever it takes. False if it makes an invalid access.
bool machine_perform(Machine *machine);
// Any operator but a leaf, a load or AT_ENTRY.
RawValue machine_operate(Machine *machine, const Expression *expression, const RawValue *operands);
// Lets the store reuse the numbers of dead objects, when there are enough of them.
void machine_collect(Machine *machine);
