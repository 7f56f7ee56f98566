// Reads a violation witness in format 2.0.
#pragma once

#include "driver/input/task.h"

typedef enum WaypointKind {
  WAYPOINT_ASSUMPTION,
  WAYPOINT_BRANCHING,
  WAYPOINT_FUNCTION_ENTER,
  WAYPOINT_FUNCTION_RETURN,
  WAYPOINT_TARGET,
} WaypointKind;

typedef struct Waypoint {
  WaypointKind kind;
  bool is_avoided;
  uint32_t segment;
  Location location;     // in the program; the column counts bytes, and may be 0
  uint32_t other_column; // the same, had the producer counted in the other unit
  const char *constraint;
  Location origin; // in the witness
} Waypoint;

// In order. The last one, and only that, is the target.
typedef VECTOR(Waypoint) WaypointList;

// Returns false after reporting why this is no violation witness. The caller frees the list.
bool waypoints_read(const char *path, const Task *task, Arena *arena, WaypointList *waypoints,
                    Diagnostics *diagnostics);
// Whether this is a witness of a kind that cannot be validated: GraphML, or one for correctness.
bool waypoints_are_of_other_kind(const char *path);
