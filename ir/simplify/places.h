// The parts of the state that a function's instructions change, and the joins at which each part
// may arrive with different values: where single-assignment form would have its phi functions.
#pragma once

#include "ir/dominators.h"
#include "support/map.h"

// Places are these three, then the locals by slot, then the globals that the function mentions. The
// place of a memory variable changes when its name comes to mean another object, or none.
enum {
  PLACE_MEMORY,
  PLACE_LIFETIMES,
  PLACE_ALL_GLOBALS,
  PLACE_FIRST_LOCAL,
  PLACES_MOST_WRITTEN = 4,
};

typedef struct Places {
  uint32_t count;
  Map of_global;
  Predecessors predecessors;
  uint32_t *dominators;
  IndexList *merged; // by block
  size_t block_count;
} Places;

Places places_compute(const Function *function);
void places_free(Places *places);

uint32_t places_of_variable(const Places *places, const Variable *variable);
// Returns how many there are. That of the target is last.
unsigned places_written(const Places *places, const Instruction *instruction,
                        uint32_t written[PLACES_MOST_WRITTEN]);
