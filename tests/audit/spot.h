// A place in a program at which an instruction can be inserted.
#pragma once

#include "ir/program.h"

typedef struct AuditSpot {
  const Function *function;
  const Block *block;
  size_t position; // of the instruction that follows; the exit comes after the last
} AuditSpot;

// Whether the expression may stand there: on every path, each of its locals has been declared or
// assigned, and has not left its scope since.
bool spot_can_read(AuditSpot spot, const Expression *expression);

// Inserts at the same place in `clone`, which is a copy of the spot's program.
void spot_insert(AuditSpot spot, Program *clone, Instruction instruction);
