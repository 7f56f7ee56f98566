// The words that all reports share.
#include "driver/report/names.h"

const char *report_status_name(PropertyStatus status) {
  static const char *const names[] = {
      [PROPERTY_STATUS_UNKNOWN] = "unknown",
      [PROPERTY_STATUS_PROVED] = "proved",
      [PROPERTY_STATUS_VIOLATED] = "violated",
      [PROPERTY_STATUS_UNREACHABLE] = "unreachable",
  };
  return names[status];
}

const char *report_place(Arena *arena, Location location) {
  if (!location.file || !location.line) {
    return location.file ? location.file : "start-up";
  }
  return location.column
             ? arena_format(arena, "%s:%u:%u", location.file, location.line, location.column)
             : arena_format(arena, "%s:%u", location.file, location.line);
}

const char *report_witness_status(const Run *run) {
  if (findings_verdict(&run->findings) == VERDICT_FAILED) {
    return "confirmed";
  }
  return run->witness == WITNESS_REJECTED ? "rejected" : "undecided";
}

Location report_violation_location(const Property *property, const Trace *trace) {
  bool is_in_library = trace && trace->frames.count > 0 && trace->ends_in_library;
  return is_in_library ? trace->frames.items[0].location : property->location;
}
