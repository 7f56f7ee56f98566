// Restricts a checked program to the executions that a violation witness describes.
#pragma once

#include "driver/validation/waypoints.h"
#include "prove/findings.h"

// A copy of `checked` that can violate a property only at the target, after passing all segments.
// `guess` gets the inputs that the witness fixes. Returns NULL, and sets `obstacle`, if a waypoint
// cannot be followed.
Program *guide_instrument(const Program *checked, const WaypointList *waypoints, Choices *guess,
                          Obstacle *obstacle);
