// Lists what a user can refer to in a checked program.
#include "report/listing.h"

#include "ir/wording.h"
#include "report/json.h"
#include "report/names.h"

#include <string.h>

// A loop, or a recursive function.
typedef struct Cycle {
  const char *kind;
  const char *name;
  const char *function;
  Location location;
} Cycle;

typedef VECTOR(Cycle) CycleList;

static CycleList find_cycles(const Program *program) {
  CycleList cycles = {0};
  VECTOR_EACH(item, &program->functions) {
    const Function *function = *item;
    if (function->is_recursive) {
      VECTOR_PUSH(&cycles,
                  (Cycle){"recursion", function->name, function->name, function->location});
    }
    for (uint32_t loop = 0; loop < function->loops.count; loop++) {
      const LoopMark *mark = loop_mark(function, loop);
      VECTOR_PUSH(&cycles, (Cycle){"loop", mark->name, function->name, mark->keyword});
    }
  }
  return cycles;
}

static void write_json(FILE *stream, Listing listing, const Program *program,
                       const CycleList *cycles) {
  json_t *document = report_json_start();
  if (listing.has_properties) {
    json_t *properties = json_array();
    for (size_t number = 0; number < program->properties.count; number++) {
      json_array_append_new(properties, report_json_property(program, number, false));
    }
    json_object_set_new(document, "properties", properties);
  }
  if (listing.has_loops) {
    json_t *loops = json_array();
    VECTOR_EACH(cycle, cycles) {
      json_array_append_new(loops, json_pack("{so ss so so}", "name", report_json_text(cycle->name),
                                             "kind", cycle->kind, "function",
                                             report_json_text(cycle->function), "location",
                                             report_json_location(cycle->location)));
    }
    json_object_set_new(document, "loops", loops);
  }
  report_json_finish(stream, document);
}

static void write_text(FILE *stream, Listing listing, const Program *program,
                       const CycleList *cycles) {
  Arena arena = {0};
  if (listing.has_properties) {
    const uint32_t *order = report_property_order(&arena, program);
    for (size_t rank = 0; rank < program->properties.count; rank++) {
      const Property *property = &program->properties.items[order[rank]];
      fprintf(stream, "%s: %s [%s]\n", report_place(&arena, property->location),
              wording_claim(&arena, property), property_kind_name(property->kind));
    }
    fputs(program->properties.count == 0 ? "The program has no properties.\n" : "", stream);
  }
  if (listing.has_loops) {
    VECTOR_EACH(cycle, cycles) {
      fprintf(stream, "%s: %s %s\n", report_place(&arena, cycle->location), cycle->kind,
              cycle->name);
    }
    fputs(cycles->count == 0 ? "The program has no loops.\n" : "", stream);
  }
  arena_free(&arena);
}

void report_write_listing(FILE *stream, Listing listing, const Program *checked) {
  CycleList cycles = find_cycles(checked);
  (listing.is_json ? write_json : write_text)(stream, listing, checked, &cycles);
  VECTOR_FREE(&cycles);
}

bool report_lists_loop(const Program *checked, const char *name) {
  CycleList cycles = find_cycles(checked);
  bool is_listed = false;
  VECTOR_EACH(cycle, &cycles) {
    is_listed |= strcmp(cycle->name, name) == 0;
  }
  VECTOR_FREE(&cycles);
  return is_listed;
}
