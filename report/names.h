// The words and places that all reports share.
#pragma once

#include "report/result.h"
#include "report/trace.h"

const char *report_status_name(PropertyStatus status);
// The numbers of the properties, in the order of the source.
const uint32_t *report_property_order(Arena *arena, const Program *program);

// "file:line:column", without the parts that are not known.
const char *report_place(Arena *arena, Location location);
// The property's place, or the right call if several share its library model. `trace` may be NULL.
Location report_violation_location(const Property *property, const Trace *trace);
