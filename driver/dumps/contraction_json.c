// Bounds are strings, since JSON numbers cannot hold all 64-bit integers, nor the infinities.
#include "driver/dumps/contraction_json.h"

#include "report/json.h"

static json_t *interval_json(Interval interval) {
  if (interval_is_empty(interval)) {
    return json_null();
  }
  Arena arena = {0};
  bool has_numbers = interval_has_numbers(interval);
  json_t *json = json_pack(
      "{s:s?, s:s?}", "low", has_numbers ? key_format(&arena, interval.type, interval.low) : NULL,
      "high", has_numbers ? key_format(&arena, interval.type, interval.high) : NULL);
  if (interval.type.kind == TYPE_FLOAT) {
    json_object_set_new(json, "nan", json_boolean(interval.may_be_nan));
  }
  arena_free(&arena);
  return json;
}

static json_t *box_json(const Box *box) {
  json_t *sides = json_array();
  for (unsigned i = 0; i < box->count; i++) {
    json_array_append_new(sides, interval_json(box->sides[i]));
  }
  return sides;
}

static json_t *set_json(const BoxSet *set) {
  json_t *boxes = json_array();
  VECTOR_EACH(box, set) {
    json_array_append_new(boxes, box_json(box));
  }
  return boxes;
}

static json_t *check_json(const ExplainedCheck *check) {
  json_t *variables = json_array();
  for (unsigned i = 0; i < check->csp.domain.count; i++) {
    json_array_append_new(variables, report_json_text(check->csp.variables[i]->name));
  }
  return json_pack(
      "{s:s, s:o, s:o, s:o, s:o, s:o, s:o, s:o}", "kind", property_kind_name(check->property->kind),
      "location", report_json_location(check->property->location), "constraint",
      report_json_text(check->constraint), "variables", variables, "domain",
      box_json(&check->csp.domain), "s_out", set_json(&check->partition.outside), "s_in",
      set_json(&check->partition.inside), "s_boundary", set_json(&check->partition.boundary));
}

static json_t *cut_json(const ExplainedCut *cut) {
  const char *status = cut->is_proved ? "proved" : "dropped";
  return json_pack("{s:s, s:o, s:s?}", "status", cut->condition ? status : "none", "condition",
                   report_json_text(cut->condition), "reason", cut->reason);
}

static json_t *variable_json(const ExplainedVariable *entry) {
  return json_pack("{s:o, s:o, s:s, s:s, s:o}", "name", report_json_text(entry->variable->name),
                   "domain", interval_json(entry->domain), "direction",
                   direction_name(entry->direction), "step", entry->step, "may_fail_if",
                   interval_json(entry->dangerous));
}

static json_t *loop_json(const ExplainedLoop *loop) {
  json_t *checks = json_array();
  VECTOR_EACH(check, &loop->checks) {
    json_array_append_new(checks, json_integer(*check));
  }
  json_t *variables = json_array();
  VECTOR_EACH(variable, &loop->variables) {
    json_array_append_new(variables, variable_json(variable));
  }
  json_t *relations = json_array();
  VECTOR_EACH(relation, &loop->relations) {
    json_array_append_new(relations, report_json_text(*relation));
  }
  return json_pack("{s:o, s:o, s:o, s:s?, s:o, s:o, s:o}", "name",
                   report_json_text(loop->mark->name), "location",
                   report_json_location(loop->mark->keyword), "checks", checks, "iterations",
                   loop->trip_count, "variables", variables, "relations", relations, "cut",
                   cut_json(&loop->cut));
}

static json_t *input_json(const ExplainedInput *input) {
  return json_pack("{s:o, s:o, s:o}", "name", report_json_text(input->instruction->target->name),
                   "location", report_json_location(input->instruction->location), "cut",
                   cut_json(&input->cut));
}

void explanation_write_json(FILE *stream, const Explanation *explanation) {
  json_t *checks = json_array();
  VECTOR_EACH(check, &explanation->checks) {
    json_array_append_new(checks, check_json(check));
  }
  json_t *loops = json_array();
  VECTOR_EACH(loop, &explanation->loops) {
    json_array_append_new(loops, loop_json(loop));
  }
  json_t *inputs = json_array();
  VECTOR_EACH(input, &explanation->inputs) {
    json_array_append_new(inputs, input_json(input));
  }
  json_t *document = report_json_start();
  json_object_set_new(document, "checks", checks);
  json_object_set_new(document, "loops", loops);
  json_object_set_new(document, "inputs", inputs);
  json_object_set_new(document, "proved", json_boolean(explanation->is_proved));
  report_json_finish(stream, document);
}
