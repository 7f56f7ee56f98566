// Builds the JSON result. Keys are a promise to users: add, but never rename or remove.
#include "report/json.h"

#include "ir/wording.h"
#include "report/assumed.h"
#include "report/names.h"
#include "support/resources.h"
#include "support/unicode.h"

#include <math.h>

enum {
  FORMAT_VERSION = 1,
  SIGNIFICANT_DIGITS = 9,
};

json_t *report_json_text(const char *text) {
  if (!text) {
    return json_null();
  }
  Arena arena = {0};
  json_t *string = json_string(unicode_repair(&arena, text));
  arena_free(&arena);
  return string;
}

json_t *report_json_location(Location location) {
  if (!location.file) {
    return json_null();
  }
  return json_pack("{so sI sI}", "file", report_json_text(location.file), "line",
                   (json_int_t)location.line, "column", (json_int_t)location.column);
}

json_t *report_json_property(const Program *program, size_t number, bool is_violated) {
  const Property *property = &program->properties.items[number];
  Arena arena = {0};
  json_t *description =
      report_json_text(is_violated ? property->description : wording_claim(&arena, property));
  arena_free(&arena);
  return json_pack("{sI ss so so so}", "id", (json_int_t)number + 1, "kind",
                   property_kind_name(property->kind), "description", description, "function",
                   report_json_text(property->function), "location",
                   report_json_location(property->location));
}

json_t *report_json_start(void) {
  return json_pack("{si}", "format", FORMAT_VERSION);
}

void report_json_finish(FILE *stream, json_t *document) {
  json_dumpf(document, stream, JSON_INDENT(2) | JSON_REAL_PRECISION(SIGNIFICANT_DIGITS));
  fputc('\n', stream);
  json_decref(document);
}

static json_t *rounded(double value) {
  return json_real(round(value * 1e3) / 1e3);
}

static json_t *describe_steps(const TraceStepList *list) {
  static const char *const kinds[] = {
      [STEP_INPUT] = "input",
      [STEP_UNINITIALISED] = "uninitialised",
      [STEP_ASSIGNMENT] = "assignment",
      [STEP_CALL] = "call",
  };
  json_t *steps = json_array();
  for (size_t position = 0; position < list->steps.count; position++) {
    if (list->omitted && position == list->gap) {
      json_array_append_new(
          steps, json_pack("{ss sI}", "kind", "omitted", "count", (json_int_t)list->omitted));
    }
    const TraceStep *step = &list->steps.items[position];
    json_t *item = json_pack("{ss so so so so}", "kind", kinds[step->kind], "name",
                             report_json_text(step->name), "value", report_json_text(step->value),
                             "function", report_json_text(step->function), "location",
                             report_json_location(step->location));
    if (step->kind == STEP_INPUT) {
      json_object_set_new(item, "source", report_json_text(step->origin));
    }
    json_array_append_new(steps, item);
  }
  return steps;
}

static json_t *describe_frame(const TraceFrame *frame) {
  json_t *values = json_array();
  for (size_t slot = 0; slot < frame->value_count; slot++) {
    json_array_append_new(values,
                          json_pack("{so so}", "name", report_json_text(frame->values[slot].name),
                                    "value", report_json_text(frame->values[slot].value)));
  }
  return json_pack("{so so so}", "function", report_json_text(frame->function), "location",
                   report_json_location(frame->location), "values", values);
}

static json_t *describe_trace(const Trace *trace) {
  json_t *stack = json_array();
  VECTOR_EACH(frame, &trace->frames) {
    json_array_append_new(stack, describe_frame(frame));
  }
  return json_pack("{so so so sb so so}", "inputs", describe_steps(&trace->inputs), "steps",
                   describe_steps(&trace->steps), "stack", stack, "reaches_violation",
                   !trace->is_cut_short, "leaked", report_json_location(trace->leaked), "note",
                   report_json_text(trace->caveat));
}

static void add_violation(json_t *document, const Result *result) {
  const Property *property = &result->program->properties.items[result->property];
  json_t *violation = report_json_property(result->program, result->property, true);
  json_object_set_new(violation, "location",
                      report_json_location(report_violation_location(property, result->trace)));
  json_object_set_new(violation, "sv_comp",
                      report_json_text(task_violated_name(result->task, property->kind)));
  json_object_set_new(document, "violation", violation);
  if (result->trace) {
    json_object_set_new(document, "trace", describe_trace(result->trace));
  }
}

static void add_reason(json_t *document, const Result *result) {
  Reason reason = result->reason;
  json_object_set_new(document, "reason",
                      json_pack("{ss so so so}", "kind", reason.kind, "message",
                                report_json_text(reason.message), "location",
                                report_json_location(reason.location), "advice",
                                report_json_text(reason.advice)));
  if (result->loop) {
    json_object_set_new(document, "loop",
                        json_pack("{so so}", "name", report_json_text(result->loop), "location",
                                  report_json_location(result->loop_location)));
  }
}

static json_t *describe_properties(const Result *result) {
  json_t *properties = json_array();
  for (size_t number = 0; number < result->checked->properties.count; number++) {
    const PropertyResult *item = &result->properties[number];
    json_t *property =
        report_json_property(result->checked, number, item->status == PROPERTY_STATUS_VIOLATED);
    json_object_set_new(property, "status", json_string(report_status_name(item->status)));
    if (item->trace) {
      json_object_set_new(property, "trace", describe_trace(item->trace));
    }
    json_array_append_new(properties, property);
  }
  return properties;
}

static json_t *describe_statistics(const Statistics *statistics) {
  json_t *stages = json_array();
  for (size_t row = 0; row < statistics->stage_count; row++) {
    const StageRecord *stage = &statistics->stages[row];
    json_array_append_new(stages, json_pack("{ss so so}", "name", stage->name, "seconds",
                                            rounded(stage->end - stage->start), "peak_megabytes",
                                            rounded(resources_megabytes(stage->peak_bytes))));
  }
  json_t *techniques = json_object();
  for (size_t row = 0; row < statistics->technique_count; row++) {
    const TechniqueRecord *technique = &statistics->techniques[row];
    json_object_set_new(techniques, technique->name, rounded(technique->seconds));
  }
  json_t *counts = json_object();
  for (size_t row = 0; row < statistics->counter_count; row++) {
    json_object_set_new(counts, statistics->counters[row].name,
                        json_integer((json_int_t)statistics->counters[row].value));
  }
  return json_pack("{so so so so so}", "seconds",
                   rounded(resources_clock_seconds() - statistics->start), "peak_megabytes",
                   rounded(resources_megabytes(resources_peak_bytes())), "stages", stages,
                   "technique_seconds", techniques, "counts", counts);
}

static json_t *start_result(Verdict verdict, uint32_t k) {
  static const char *const names[] = {
      [VERDICT_UNKNOWN] = "unknown",
      [VERDICT_SUCCESSFUL] = "successful",
      [VERDICT_FAILED] = "failed",
  };
  json_t *document = report_json_start();
  json_object_set_new(document, "verdict", json_string(names[verdict]));
  json_object_set_new(document, "k", json_integer(k));
  return document;
}

void report_write_json(FILE *stream, const Result *result) {
  Verdict verdict = result->verdict;
  json_t *document = start_result(verdict, result->k);
  if (verdict == VERDICT_UNKNOWN) {
    add_reason(document, result);
  } else {
    json_object_set_new(document, "technique", report_json_text(result->technique));
  }
  if (verdict == VERDICT_FAILED) {
    add_violation(document, result);
  } else if (verdict == VERDICT_SUCCESSFUL) {
    report_add_assumptions(document, result);
  }
  if (result->properties) {
    json_object_set_new(document, "properties", describe_properties(result));
  }
  if (result->task->witness) {
    json_object_set_new(document, "witness", json_string(result->witness_status));
  }
  json_object_set_new(document, "statistics", describe_statistics(result->statistics));
  report_json_finish(stream, document);
}

void report_write_json_error(FILE *stream, const char *kind, const char *message) {
  json_t *document = start_result(VERDICT_UNKNOWN, 0);
  json_object_set_new(document, "error",
                      json_pack("{ss so}", "kind", kind, "message", report_json_text(message)));
  report_json_finish(stream, document);
}
