// The local registers that may still be read when an operation of the bytecode is reached.
#pragma once

#include "interpreter/code/code.h"

typedef struct LiveSets LiveSets;

LiveSets *live_sets_create(const Code *code);
// Does nothing for NULL.
void live_sets_free(LiveSets *sets);

// Slots, in rising order, valid until the sets are freed. For a notice at the start of a block,
// those that are live there; for a call, those that are live across it; for any other operation,
// those that are live before its instruction.
const IndexList *live_sets_at(LiveSets *sets, uint32_t operation);

// What working out the sets has cost since the last call, in about as many operations.
uint64_t live_sets_take_work(LiveSets *sets);
