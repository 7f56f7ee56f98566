// The words and places that all reports share.
#pragma once

#include "driver/report/trace.h"
#include "driver/run.h"

const char *report_status_name(PropertyStatus status);
// "confirmed", "rejected" or "undecided".
const char *report_witness_status(const Run *run);

// The numbers of the properties, in the order of the source.
const uint32_t *report_property_order(Arena *arena, const Program *program);

// "file:line:column", without the parts that are not known.
const char *report_place(Arena *arena, Location location);
// The property's place, or the right call if several share its library model. `trace` may be NULL.
Location report_violation_location(const Property *property, const Trace *trace);
