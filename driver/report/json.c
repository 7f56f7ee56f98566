// Builds the JSON result. Keys are a promise to users: add, but never rename or remove.
#include "driver/report/json.h"

#include "driver/process/resources.h"
#include "driver/report/assumed.h"
#include "driver/report/names.h"
#include "driver/report/reason.h"
#include "driver/unicode.h"
#include "ir/wording.h"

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

static json_t *describe_steps(const StepList *list) {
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
    const Step *step = &list->steps.items[position];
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

static void add_violation(json_t *result, const Run *run) {
  const Findings *findings = &run->findings;
  const Property *property = &findings->program->properties.items[findings->property];
  json_t *violation = report_json_property(findings->program, findings->property, true);
  json_object_set_new(violation, "location",
                      report_json_location(report_violation_location(property, run->trace)));
  json_object_set_new(violation, "sv_comp",
                      report_json_text(task_violated_name(&run->task, property->kind)));
  json_object_set_new(result, "violation", violation);
  if (run->trace) {
    json_object_set_new(result, "trace", describe_trace(run->trace));
  }
}

static void add_reason(json_t *result, const Run *run) {
  Arena arena = {0};
  Reason reason = reason_for_unknown(run, &arena);
  json_object_set_new(result, "reason",
                      json_pack("{ss so so so}", "kind", reason.kind, "message",
                                report_json_text(reason.message), "location",
                                report_json_location(reason.location), "advice",
                                report_json_text(reason.advice)));
  const Obstacle *loop = &run->findings.loop;
  if (loop->exists) {
    json_object_set_new(result, "loop",
                        json_pack("{so so}", "name", report_json_text(loop->name), "location",
                                  report_json_location(loop->location)));
  }
  arena_free(&arena);
}

static json_t *describe_properties(const Run *run) {
  json_t *properties = json_array();
  for (size_t number = 0; number < run->checked->properties.count; number++) {
    const PropertyResult *result = &run->properties[number];
    json_t *property =
        report_json_property(run->checked, number, result->status == PROPERTY_STATUS_VIOLATED);
    json_object_set_new(property, "status", json_string(report_status_name(result->status)));
    if (result->trace) {
      json_object_set_new(property, "trace", describe_trace(result->trace));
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
  size_t count = 0;
  const StrategyEntry *entries = strategy_entries(&count);
  for (size_t row = 0; row < count; row++) {
    if (statistics->technique_seconds[row] > 0) {
      json_object_set_new(techniques, entries[row].name,
                          rounded(statistics->technique_seconds[row]));
    }
  }
  json_t *counts = json_object();
  for (size_t row = 0; row < statistics->counter_count; row++) {
    json_object_set_new(counts, statistics->counters[row].name,
                        json_integer((json_int_t)statistics->counters[row].value));
  }
  return json_pack("{so so so so so}", "seconds", rounded(clock_seconds() - statistics->start),
                   "peak_megabytes", rounded(resources_megabytes(resources_peak_bytes())), "stages",
                   stages, "technique_seconds", techniques, "counts", counts);
}

static json_t *start_result(Verdict verdict, uint32_t k) {
  static const char *const names[] = {
      [VERDICT_UNKNOWN] = "unknown",
      [VERDICT_SUCCESSFUL] = "successful",
      [VERDICT_FAILED] = "failed",
  };
  json_t *result = report_json_start();
  json_object_set_new(result, "verdict", json_string(names[verdict]));
  json_object_set_new(result, "k", json_integer(k));
  return result;
}

void report_write_json(FILE *stream, const Run *run) {
  Verdict verdict = findings_verdict(&run->findings);
  json_t *result = start_result(verdict, run->findings.k);
  if (verdict == VERDICT_UNKNOWN) {
    add_reason(result, run);
  } else {
    json_object_set_new(result, "technique", report_json_text(run->findings.technique));
  }
  if (verdict == VERDICT_FAILED) {
    add_violation(result, run);
  } else if (verdict == VERDICT_SUCCESSFUL) {
    report_add_assumptions(result, run);
  }
  if (run->properties) {
    json_object_set_new(result, "properties", describe_properties(run));
  }
  if (run->task.witness) {
    json_object_set_new(result, "witness", json_string(report_witness_status(run)));
  }
  json_object_set_new(result, "statistics", describe_statistics(&run->statistics));
  report_json_finish(stream, result);
}

void report_write_json_error(FILE *stream, ExitCode code, const char *message) {
  const char *kind = code == EXIT_CODE_USAGE       ? "usage"
                     : code == EXIT_CODE_BAD_INPUT ? "input"
                                                   : "internal";
  json_t *result = start_result(VERDICT_UNKNOWN, 0);
  json_object_set_new(result, "error",
                      json_pack("{ss so}", "kind", kind, "message", report_json_text(message)));
  report_json_finish(stream, result);
}
