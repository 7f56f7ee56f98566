// Each violation is a result with its trace as a code flow. UNKNOWN is a notification, so that a
// scan without results is not taken for a proof.
#include "report/sarif.h"

#include "report/assumed.h"
#include "report/json.h"
#include "report/names.h"
#include "report/sarif_rules.h"
#include "support/source_lines.h"

#include <ctype.h>
#include <sha2.h>
#include <string.h>

enum {
  MAXIMUM_FLOW_LOCATIONS = 10000, // GitHub refuses a file with more in one result
  FINGERPRINT_DIGITS = 16,
};

typedef struct Writer {
  const Result *result;
  Arena arena;
  SourceLines lines;
} Writer;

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

// We know only where a construct starts, so its region runs to the last character of that line.
static json_t *describe_region(Writer *writer, Location start) {
  const char *text = source_lines_text(&writer->lines, start);
  if (!start.column) {
    start.column = 1 + (uint32_t)strspn(text, " \t");
  }
  size_t length = strlen(text);
  while (length > 0 && isspace((unsigned char)text[length - 1])) {
    length--;
  }
  Location end = start;
  end.column = 1 + (length > start.column ? (uint32_t)length : start.column);
  return json_pack("{sI sI sI sI}", "startLine", (json_int_t)start.line, "startColumn",
                   (json_int_t)source_lines_character_column(&writer->lines, start), "endLine",
                   (json_int_t)end.line, "endColumn",
                   (json_int_t)source_lines_character_column(&writer->lines, end));
}

// `function` may be NULL.
static json_t *describe_place(Writer *writer, Location location, const char *function) {
  json_t *place = json_object();
  if (location.file && location.line) {
    json_object_set_new(place, "physicalLocation",
                        json_pack("{s{ss} so}", "artifactLocation", "uri",
                                  uri_of(&writer->arena, location.file), "region",
                                  describe_region(writer, location)));
  }
  if (function) {
    json_object_set_new(
        place, "logicalLocations",
        json_pack("[{so ss}]", "name", report_json_text(function), "kind", "function"));
  }
  return place;
}

static void add_flow_location(json_t *flow, json_t *place, const char *text) {
  json_object_set_new(place, "message", message(text));
  json_array_append_new(flow, json_pack("{so}", "location", place));
}

static void add_flow_step(Writer *writer, json_t *flow, const TraceStep *step) {
  const char *format = step->kind == STEP_CALL         ? "call %s(%s)"
                       : step->kind == STEP_ASSIGNMENT ? "%s = %s"
                                                       : "input %s = %s";
  add_flow_location(
      flow, describe_place(writer, step->location, step->function),
      arena_format(&writer->arena, format, step->name ? step->name : step->origin, step->value));
}

// The inputs and then the steps, without their middle if they are more than `room`.
static json_t *describe_flow(Writer *writer, const Trace *trace, size_t room) {
  json_t *flow = json_array();
  size_t input_count = trace->inputs.steps.count;
  size_t count = input_count + trace->steps.steps.count;
  for (size_t position = 0; position < count; position++) {
    const TraceStep *step = position < input_count
                                ? &trace->inputs.steps.items[position]
                                : &trace->steps.steps.items[position - input_count];
    if (count > room && position == room / 2) {
      size_t omitted = count - room + 1;
      add_flow_location(flow, describe_place(writer, step->location, step->function),
                        arena_format(&writer->arena, "%zu steps are left out here", omitted));
      position += omitted - 1;
    } else {
      add_flow_step(writer, flow, step);
    }
  }
  return flow;
}

// What is checked and the text of its line, but neither the line's number nor its spacing.
static const char *identity_of(Writer *writer, const Property *property) {
  char *identity = arena_format(&writer->arena, "%s|%s|%s|%s", property_kind_name(property->kind),
                                property->function ? property->function : "", property->description,
                                source_lines_text(&writer->lines, property->location));
  char *end = identity;
  for (const char *next = identity; *next; next++) {
    if (!isspace((unsigned char)*next)) {
      *end++ = *next;
    }
  }
  *end = '\0';
  return identity;
}

// Twins are numbered among all properties, so mending one does not rename the others.
static json_t *describe_fingerprints(Writer *writer, const Program *program, size_t number) {
  const Property *property = &program->properties.items[number];
  const char *identity = identity_of(writer, property);
  size_t occurrence = 1;
  for (const Property *earlier = program->properties.items; earlier != property; earlier++) {
    occurrence += strcmp(earlier->description, property->description) == 0 &&
                  strcmp(identity_of(writer, earlier), identity) == 0;
  }
  char hash[SHA256_DIGEST_STRING_LENGTH];
  SHA256Data((const uint8_t *)identity, strlen(identity), hash);
  return json_pack("{ss}", "primaryLocationLineHash",
                   arena_format(&writer->arena, "%.*s:%zu", FINGERPRINT_DIGITS, hash, occurrence));
}

static json_t *describe_violation(Writer *writer, const Program *program, size_t number,
                                  const Trace *trace) {
  const Property *property = &program->properties.items[number];
  const char *description = property->description;
  json_t *place =
      describe_place(writer, report_violation_location(property, trace), property->function);
  json_t *result =
      json_pack("{ss si ss so s[o] so}", "ruleId", property_kind_name(property->kind), "ruleIndex",
                (int)property->kind, "level", "error", "message", message(description), "locations",
                place, "partialFingerprints", describe_fingerprints(writer, program, number));
  if (trace) {
    json_t *flow = describe_flow(writer, trace, MAXIMUM_FLOW_LOCATIONS - 1);
    add_flow_location(flow, json_deep_copy(place), description);
    json_object_set_new(result, "codeFlows",
                        json_pack("[{s[{so}]}]", "threadFlows", "locations", flow));
  }
  return result;
}

static json_t *describe_results(Writer *writer) {
  const Result *result = writer->result;
  json_t *results = json_array();
  for (size_t number = 0; result->properties && number < result->checked->properties.count;
       number++) {
    const PropertyResult *item = &result->properties[number];
    if (item->status == PROPERTY_STATUS_VIOLATED) {
      json_array_append_new(results,
                            describe_violation(writer, result->checked, number, item->trace));
    }
  }
  if (!result->properties && result->verdict == VERDICT_FAILED) {
    json_array_append_new(
        results, describe_violation(writer, result->program, result->property, result->trace));
  }
  return results;
}

static json_t *describe_tool(void) {
  json_t *rules = json_array();
  for (PropertyKind kind = 0; kind < (PropertyKind)PROPERTY_KIND_COUNT; kind++) {
    const SarifRule *rule = sarif_rule(kind);
    json_array_append_new(rules,
                          json_pack("{ss so so so}", "id", property_kind_name(kind),
                                    "shortDescription", message(rule->summary), "fullDescription",
                                    message(rule->description), "help", message(rule->help)));
  }
  return json_pack("{s{ss ss so}}", "driver", "name", "ctrbmc", "version", CTRBMC_VERSION, "rules",
                   rules);
}

static json_t *describe_invocation(Writer *writer) {
  const Result *result = writer->result;
  Arena *arena = &writer->arena;
  bool is_decided = result->verdict != VERDICT_UNKNOWN;
  json_t *invocation = json_pack("{sb}", "executionSuccessful", is_decided);
  const char *warning = is_decided ? report_vacuity_warning(arena, result)
                                   : arena_format(arena, "No verdict: %s", result->reason.message);
  if (warning) {
    json_t *notification = json_pack("{ss so}", "level", "warning", "message", message(warning));
    if (result->vacuity.location.line) {
      json_object_set_new(notification, "locations",
                          json_pack("[o]", describe_place(writer, result->vacuity.location, NULL)));
    }
    json_object_set_new(invocation, "toolExecutionNotifications", json_pack("[o]", notification));
  }
  return invocation;
}

void report_write_sarif(FILE *stream, const Result *result) {
  Writer writer = {.result = result};
  json_t *scan = json_pack("{so s[o] ss so}", "tool", describe_tool(), "invocations",
                           describe_invocation(&writer), "columnKind", "unicodeCodePoints",
                           "results", describe_results(&writer));
  if (result->verdict == VERDICT_SUCCESSFUL) {
    json_t *properties = json_object();
    report_add_assumptions(properties, result);
    json_object_set_new(scan, "properties", properties);
  }
  report_json_finish(stream, json_pack("{ss ss s[o]}", "$schema",
                                       "https://json.schemastore.org/sarif-2.1.0.json", "version",
                                       "2.1.0", "runs", scan));
  source_lines_free(&writer.lines);
  arena_free(&writer.arena);
}
