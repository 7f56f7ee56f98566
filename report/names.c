// The words that all reports share.
#include "report/names.h"

#include "ir/scopes.h"

const char *report_status_name(PropertyStatus status) {
  static const char *const names[] = {
      [PROPERTY_STATUS_UNKNOWN] = "unknown",
      [PROPERTY_STATUS_PROVED] = "proved",
      [PROPERTY_STATUS_VIOLATED] = "violated",
      [PROPERTY_STATUS_UNREACHABLE] = "unreachable",
  };
  return names[status];
}

static int compare_properties(const void *left_item, const void *right_item, void *context) {
  const Property *properties = context;
  uint32_t left_number = *(const uint32_t *)left_item;
  uint32_t right_number = *(const uint32_t *)right_item;
  int order = location_compare_across_files(properties[left_number].location,
                                            properties[right_number].location);
  return order ? order : (left_number > right_number) - (left_number < right_number);
}

const uint32_t *report_property_order(Arena *arena, const Program *program) {
  size_t count = program->properties.count;
  uint32_t *numbers = ARENA_ARRAY(arena, uint32_t, count + 1);
  for (uint32_t number = 0; number < count; number++) {
    numbers[number] = number;
  }
  qsort_r(numbers, count, sizeof *numbers, compare_properties, program->properties.items);
  return numbers;
}

const char *report_place(Arena *arena, Location location) {
  if (!location.file || !location.line) {
    return location.file ? location.file : "start-up";
  }
  return location.column
             ? arena_format(arena, "%s:%u:%u", location.file, location.line, location.column)
             : arena_format(arena, "%s:%u", location.file, location.line);
}

Location report_violation_location(const Property *property, const Trace *trace) {
  bool is_in_library = trace && trace->frames.count > 0 && trace->ends_in_library;
  return is_in_library ? trace->frames.items[0].location : property->location;
}
