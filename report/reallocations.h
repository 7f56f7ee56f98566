// Tells whether a violation is the use of a pointer from before a realloc. That needs explaining,
// since the program may have seen that the block did not move.
#pragma once

#include "interpreter/replay.h"
#include "support/map.h"

typedef struct Reallocations {
  uint32_t property; // that the run violates
  Map lines;         // by heap number: the line of the call that replaced the block
  uint32_t line;     // of that call for a pointer in the last check of the property, or 0
  Replay *replay;
} Reallocations;

// To be called for each REPLAY_EVENT_BEFORE.
void reallocations_observe(Reallocations *reallocations, Replay *replay, const ReplayEvent *event);
// Frees what was recorded, and returns the explanation or NULL. `kind` is that of the property.
const char *reallocations_finish(Reallocations *reallocations, Arena *arena, PropertyKind kind);
