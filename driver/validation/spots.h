// The places in a program at which waypoints are evaluated.
#pragma once

#include "driver/validation/waypoints.h"

typedef struct Spot {
  WaypointKind kind;
  Location location;
  Function *function;
  Block *block;
  uint32_t position; // just before this instruction, or before the exit
  uint32_t point;    // the first spot of this kind and location; a macro can make several
} Spot;

typedef struct Spots {
  VECTOR(Spot) all; // in the order of functions, blocks and instructions
  VECTOR(Spot *) sorted;
} Spots;

void spots_find(Spots *spots, const Program *program);
void spots_free(Spots *spots);

// The point that a waypoint means, or NULL. Tools count columns differently, so if none is exactly
// at either of its columns, this is the first on the line that is not before it, or else the last.
const Spot *spots_resolve(const Spots *spots, const Waypoint *waypoint);
