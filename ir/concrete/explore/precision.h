// What an abstract search keeps of each register and each place in memory at its checkpoints.
#pragma once

#include "ir/program.h"
#include "support/map.h"

typedef struct Place {
  bool is_tracked; // its numbers are kept; pointers into objects always are
  bool is_coarse;  // it took too many values, so only the range between two thresholds is kept
  uint8_t pardons; // how often it was made exact again, with a greater allowance
  uint32_t values; // seen in this round
} Place;

typedef struct Threshold {
  uint32_t variable;
  int64_t value; // the least one above the cut
} Threshold;

typedef struct Precision {
  VECTOR(Place) places;
  IndexList register_places; // 1 + a position
  Map memory_places;         // likewise
  uint32_t *tracked_in_site; // how many places in the site's objects are tracked
  Map seen;                  // values of places, in this round
  VECTOR(Threshold) thresholds;
  bool has_changed; // a place has become coarse, so the round must start again
} Precision;

void precision_initialise(Precision *precision, const Program *program);
void precision_free(Precision *precision);
void precision_start_round(Precision *precision);

// Places are named by their positions.
uint32_t precision_register(Precision *precision, uint32_t number);
uint32_t precision_memory(Precision *precision, uint32_t site, uint64_t offset);

// Once many places of a site's objects are tracked, all are.
bool precision_tracks_all(const Precision *precision, uint32_t site);
void precision_track_all(Precision *precision, uint32_t site);

// Notes a value of an exact place, which may make it coarse.
void precision_observe(Precision *precision, uint32_t place, uint64_t value);
// Makes a coarse place exact again, unless that has been done too often.
bool precision_pardon(Precision *precision, uint32_t place);

// Moves the bounds out to the nearest constants that the variable is compared with. Those of
// `variable` NULL are 0 and those that memory is compared with. Bounds that meet none become
// INT64_MIN and INT64_MAX.
void precision_widen(const Precision *precision, const Variable *variable, int64_t *low,
                     int64_t *high);
