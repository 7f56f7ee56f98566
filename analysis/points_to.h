// Which objects a pointer may point into. Objects fall into disjoint regions, and all values of one
// pointer expression lie in one region (Steensgaard's analysis, in near-linear time).
//
// Pointers are followed through memory, copies, integers and single bytes. The one thing assumed is
// that an indeterminate pointer, whose use is undefined, leads to no object.
#pragma once

#include "ir/program.h"

typedef struct PointsTo PointsTo;

enum {
  REGION_NONE = 0, // the pointer leads to no object
};

// `program` is checked or working. The result is not changed by queries.
PointsTo *points_to_compute(const Program *program);
void points_to_free(PointsTo *points_to);

// Regions are numbered below this.
uint32_t points_to_region_count(const PointsTo *points_to);
// `pointer` occurs in the program.
uint32_t points_to_region(const PointsTo *points_to, const Expression *pointer);
// The region that holds a memory variable, or that a pointer register points into.
uint32_t points_to_region_of_variable(const PointsTo *points_to, const Variable *variable);
// The memory variables of a region, by id.
const VariableList *points_to_variables(const PointsTo *points_to, uint32_t region);
// Whether the region holds objects made by ALLOCATE.
bool points_to_has_allocations(const PointsTo *points_to, uint32_t region);
// Whether the program could tell that an object of the region has the address of a dead one.
bool points_to_addresses_matter(const PointsTo *points_to, uint32_t region);
