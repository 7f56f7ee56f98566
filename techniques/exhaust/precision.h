// What an abstract search keeps of each register and each place in memory at its checkpoints.
#pragma once

#include "ir/program.h"
#include "support/map.h"

typedef struct TrackedPlace {
  bool is_tracked; // its numbers are kept; pointers into objects always are
  bool is_coarse;  // it took too many values, so only the range between two thresholds is kept
  uint8_t pardons; // how often it was made exact again, with a greater allowance
  uint32_t values; // seen in this round
} TrackedPlace;

typedef struct WideningBound {
  uint32_t variable;
  int64_t value; // the least one above the cut
} WideningBound;

typedef struct Tracking {
  VECTOR(TrackedPlace) places;
  IndexList register_places; // 1 + a position
  Map memory_places;         // likewise
  uint32_t *tracked_in_site; // how many places in the site's objects are tracked
  Map seen;                  // values of places, in this round
  VECTOR(WideningBound) thresholds;
  bool has_changed; // a place has become coarse, so the round must start again
} Tracking;

void precision_initialise(Tracking *precision, const Program *program);
void precision_free(Tracking *precision);
void precision_start_round(Tracking *precision);

// Places are named by their positions.
uint32_t precision_register(Tracking *precision, uint32_t number);
uint32_t precision_memory(Tracking *precision, uint32_t site, uint64_t offset);

// Once many places of a site's objects are tracked, all are.
bool precision_tracks_all(const Tracking *precision, uint32_t site);
void precision_track_all(Tracking *precision, uint32_t site);

// Notes a value of an exact place, which may make it coarse.
void precision_observe(Tracking *precision, uint32_t place, uint64_t value);
// Makes a coarse place exact again, unless that has been done too often.
bool precision_pardon(Tracking *precision, uint32_t place);

// Moves the bounds out to the nearest constants that the variable is compared with. Those of
// `variable` NULL are 0 and those that memory is compared with. Bounds that meet none become
// INT64_MIN and INT64_MAX.
void precision_widen(const Tracking *precision, const Variable *variable, int64_t *low,
                     int64_t *high);
