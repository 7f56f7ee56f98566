// What a search has found so far.
#pragma once

#include "ir/choices.h"
#include "ir/invariant.h"

enum {
  OBSTACLE_NAME_SIZE = 160,
};

// Something that stands in the way of a verdict.
typedef struct Obstacle {
  bool exists;
  char name[OBSTACLE_NAME_SIZE];
  Location location;
} Obstacle;

typedef struct Findings {
  bool is_proved;
  bool is_violated; // `choices` were replayed on `program`, and violate `property`
  const char *technique;
  uint32_t k; // of the decision; until then, the last bound without a violation
  const Program *program;
  const InvariantList *invariants; // of a proof; may be NULL
  Choices choices;
  uint32_t property;

  Obstacle loop; // goes on beyond k
  Obstacle unsupported;
  Obstacle invalid_access; // not checked, and made on the way to a violation
  Obstacle endless_replay; // a counterexample needs more memory or calls than a replay may have
  Obstacle failed_replay;  // by this technique: an internal error
} Findings;

void obstacle_set(Obstacle *obstacle, const char *name, Location location);
