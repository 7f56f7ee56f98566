// Each violation is a result with its trace as a code flow. UNKNOWN is a notification, so that a
// scan without results is not taken for a proof.
#include "driver/report/sarif.h"

#include "driver/report/json.h"
#include "driver/report/names.h"
#include "driver/report/reason.h"
#include "support/source.h"

#include <ctype.h>
#include <string.h>

static const char *const rule_descriptions[PROPERTY_KIND_COUNT] = {
    [PROPERTY_ASSERTION] = "An assertion can fail.",
    [PROPERTY_ERROR_CALL] = "An error function can be called.",
    [PROPERTY_ARRAY_BOUNDS] = "An array index can be out of bounds.",
    [PROPERTY_DEREFERENCE] = "An invalid pointer can be dereferenced.",
    [PROPERTY_FREE] = "A pointer that cannot be freed can be passed to free.",
    [PROPERTY_DIVISION_BY_ZERO] = "A divisor can be zero.",
    [PROPERTY_OVERFLOW] = "Signed arithmetic can overflow.",
    [PROPERTY_SHIFT] = "A shift can be undefined.",
    [PROPERTY_MEMORY_TRACKED] = "The last pointer to heap memory can be lost.",
    [PROPERTY_MEMORY_CLEANED] = "Heap memory can be left allocated when the program ends.",
    [PROPERTY_PRECONDITION] = "A library function can get arguments that it does not allow.",
};

static json_t *message(const char *text) {
  return json_pack("{so}", "text", report_json_text(text));
}

static const char *uri_of(Arena *arena, const char *path) {
  char *uri = arena_allocate(arena, sizeof "file://" + 3 * strlen(path));
  char *end = stpcpy(uri, path[0] == '/' ? "file://" : "");
  for (const unsigned char *next = (const unsigned char *)path; *next; next++) {
    bool is_plain = isalnum(*next) || strchr("/-._~", *next);
    end += sprintf(end, is_plain ? "%c" : "%%%02X", *next);
  }
  return uri;
}

// SARIF counts characters where we count bytes.
static uint32_t character_column(Location location) {
  char *line = source_line(location);
  uint32_t column = location.column;
  for (uint32_t byte = 0; line && line[byte] && byte + 1 < location.column; byte++) {
    column -= (line[byte] & 0xc0) == 0x80;
  }
  free(line);
  return column;
}

static json_t *describe_place(Arena *arena, Location location) {
  if (!location.file || !location.line) {
    return json_object();
  }
  json_t *region = json_pack("{sI}", "startLine", (json_int_t)location.line);
  if (location.column) {
    json_object_set_new(region, "startColumn", json_integer(character_column(location)));
  }
  return json_pack("{s{s{ss} so}}", "physicalLocation", "artifactLocation", "uri",
                   uri_of(arena, location.file), "region", region);
}

static void add_flow_step(json_t *flow, Arena *arena, Location location, const char *text) {
  location.column = 0;
  json_t *place = describe_place(arena, location);
  json_object_set_new(place, "message", message(text));
  json_array_append_new(flow, json_pack("{so}", "location", place));
}

static void add_flow_steps(json_t *flow, Arena *arena, const StepList *list) {
  VECTOR_EACH(step, &list->steps) {
    const char *format = step->kind == STEP_CALL         ? "call %s(%s)"
                         : step->kind == STEP_ASSIGNMENT ? "%s = %s"
                                                         : "input %s = %s";
    add_flow_step(flow, arena, step->location,
                  arena_format(arena, format, step->name ? step->name : step->origin, step->value));
  }
}

static json_t *describe_violation(Arena *arena, const Property *property, const Trace *trace) {
  Location location = report_violation_location(property, trace);
  json_t *result = json_pack("{ss si ss so s[o]}", "ruleId", property_kind_name(property->kind),
                             "ruleIndex", (int)property->kind, "level", "error", "message",
                             message(report_description(arena, property)), "locations",
                             describe_place(arena, location));
  if (trace) {
    json_t *flow = json_array();
    add_flow_steps(flow, arena, &trace->inputs);
    add_flow_steps(flow, arena, &trace->steps);
    add_flow_step(flow, arena, location, report_description(arena, property));
    json_object_set_new(result, "codeFlows",
                        json_pack("[{s[{so}]}]", "threadFlows", "locations", flow));
  }
  return result;
}

static json_t *describe_results(Arena *arena, const Run *run) {
  json_t *results = json_array();
  for (size_t number = 0; run->properties && number < run->checked->properties.count; number++) {
    if (run->properties[number].status == PROPERTY_STATUS_VIOLATED) {
      json_array_append_new(results,
                            describe_violation(arena, &run->checked->properties.items[number],
                                               run->properties[number].trace));
    }
  }
  const Findings *findings = &run->findings;
  if (!run->properties && findings_verdict(findings) == VERDICT_FAILED) {
    const Property *property = &findings->program->properties.items[findings->property];
    json_array_append_new(results, describe_violation(arena, property, run->trace));
  }
  return results;
}

static json_t *describe_tool(void) {
  json_t *rules = json_array();
  for (int kind = 0; kind < PROPERTY_KIND_COUNT; kind++) {
    json_array_append_new(rules, json_pack("{ss so}", "id", property_kind_name((PropertyKind)kind),
                                           "shortDescription", message(rule_descriptions[kind])));
  }
  return json_pack("{s{ss ss so}}", "driver", "name", "ctrbmc", "version", CTRBMC_VERSION, "rules",
                   rules);
}

static json_t *describe_invocation(Arena *arena, const Run *run) {
  bool is_decided = findings_verdict(&run->findings) != VERDICT_UNKNOWN;
  json_t *invocation = json_pack("{sb}", "executionSuccessful", is_decided);
  if (!is_decided) {
    const char *text =
        arena_format(arena, "No verdict: %s", reason_for_unknown(run, arena).message);
    json_object_set_new(invocation, "toolExecutionNotifications",
                        json_pack("[{ss so}]", "level", "warning", "message", message(text)));
  }
  return invocation;
}

void report_write_sarif(FILE *stream, const Run *run) {
  Arena arena = {0};
  report_json_finish(stream,
                     json_pack("{ss ss s[{so s[o] ss so}]}", "$schema",
                               "https://json.schemastore.org/sarif-2.1.0.json", "version", "2.1.0",
                               "runs", "tool", describe_tool(), "invocations",
                               describe_invocation(&arena, run), "columnKind", "unicodeCodePoints",
                               "results", describe_results(&arena, run)));
  arena_free(&arena);
}
