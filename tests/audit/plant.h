// Makes copies of a checked program whose only property is one that the audit plants.
#pragma once

#include "sightings.h"

// What becomes of the program's own properties. Neither way loses an execution that keeps them all,
// and every instruction stays in its place.
typedef enum OwnProperties {
  OWN_PROPERTIES_ASSUMED,
  OWN_PROPERTIES_DROPPED,
} OwnProperties;

// A control has a new variable, which is 1, 2 or 4 as the values at two spots decide.
typedef enum Control {
  CONTROL_IN_GAP, // it is never 3, which takes more than intervals to show
  CONTROL_BEYOND, // it is never 5
} Control;

Program *plant_nothing(const Program *checked, OwnProperties own);
// Asserts that what was seen does not occur, which is false.
Program *plant_denial(const Program *checked, OwnProperties own, const Sighting *sighting);
// Asserts that it does not occur together with a value that the new variable never has, which is
// true. A prover has to get through the same code as for the denial.
Program *plant_control(const Program *checked, OwnProperties own, const SightingPair *pair,
                       Control control);
