// Picks moments of concrete runs, and records what was seen at each.
#pragma once

#include "runs.h"
#include "spot.h"

#include "support/random.h"

typedef struct Sighting {
  const SampleRun *run;
  AuditSpot spot;
  const Expression *condition; // held when the run was there
} Sighting;

typedef struct SightingPair {
  Sighting sighting;
  Sighting earlier; // in the same run; the first has only itself
} SightingPair;

typedef VECTOR(SightingPair) Sightings;

// About `count` different ones, in random order. Their conditions go to the program's arena.
Sightings sightings_collect(Program *program, const SampleRuns *runs, size_t count, Random *random);
