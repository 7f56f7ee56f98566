// Lays out the list of assumptions.
#include "report/assumed.h"

#include "report/json.h"
#include "report/names.h"

#include <string.h>

enum {
  LINES_PER_KIND = 8,
  LINES_PER_SUBJECT = 4, // so that one much-used name does not hide the others
};

static const char *message_for(Arena *arena, const Premise *premise) {
  return arena_format(arena, "'%s' %s", premise->subject, premise_info(premise->kind)->claim);
}

static const char *advice_for(Arena *arena, const Result *result, const Premise *premise) {
  const PremiseInfo *info = premise_info(premise->kind);
  if (!info->flag) {
    return info->remedy;
  }
  if (result->task->is_stored && premise->kind != PREMISE_WRAPPING) {
    return arena_format(arena, "%s, when the .goto file is made", info->flag);
  }
  // A property file allows no option that adds a check.
  return result->task->has_property_file && premise->kind == PREMISE_WRAPPING
             ? arena_format(arena, "%s, without a property file", info->flag)
             : info->flag;
}

const char *report_vacuity_warning(Arena *arena, const Result *result) {
  if (result->vacuity.status != VACUITY_PROVED) {
    return NULL;
  }
  return arena_format(arena, "the proof is vacuous: no execution gets to any property, because %s",
                      result->vacuity.cause);
}

// Returns the first premise of the next kind.
static const Premise *write_kind(FILE *stream, const Result *result, const Premise *first,
                                 const Premise *end) {
  Arena arena = {0};
  const char *shown[LINES_PER_KIND];
  size_t shown_count = 0;
  const Premise *premise = first;
  for (; premise != end && premise->kind == first->kind; premise++) {
    size_t repeats = 0;
    for (size_t line = 0; line < shown_count; line++) {
      repeats += strcmp(shown[line], premise->subject) == 0;
    }
    if (shown_count < LINES_PER_KIND && repeats < LINES_PER_SUBJECT) {
      shown[shown_count++] = premise->subject;
      fprintf(stream, "%s: assumed: %s [%s]\n", report_place(&arena, premise->location),
              message_for(&arena, premise), advice_for(&arena, result, premise));
    }
  }
  size_t omitted = (size_t)(premise - first) - shown_count;
  if (omitted > 0) {
    fprintf(stream, "... and %zu more of this kind; --json lists all\n", omitted);
  }
  arena_free(&arena);
  return premise;
}

void report_write_assumptions(FILE *stream, const Result *result) {
  PremiseList premises = result->premises;
  for (size_t next = 0; next < premises.count;) {
    const Premise *items = premises.items;
    next = (size_t)(write_kind(stream, result, items + next, items + premises.count) - items);
  }
}

static json_t *describe_assumption(Arena *arena, const Result *result, const Premise *premise) {
  const PremiseInfo *info = premise_info(premise->kind);
  return json_pack("{ss so so so so so}", "kind", info->name, "subject",
                   report_json_text(premise->subject), "message",
                   report_json_text(message_for(arena, premise)), "location",
                   report_json_location(premise->location), "flag", report_json_text(info->flag),
                   "advice", report_json_text(advice_for(arena, result, premise)));
}

void report_add_assumptions(json_t *object, const Result *result) {
  Arena arena = {0};
  PremiseList premises = result->premises;
  json_t *items = json_array();
  VECTOR_EACH(premise, &premises) {
    json_array_append_new(items, describe_assumption(&arena, result, premise));
  }
  json_object_set_new(object, "assumptions", items);
  VacuityStatus status = result->vacuity.status;
  json_object_set_new(object, "vacuous",
                      status == VACUITY_UNKNOWN ? json_null()
                                                : json_boolean(status == VACUITY_PROVED));
  if (status == VACUITY_PROVED) {
    json_object_set_new(object, "vacuity",
                        json_pack("{so so}", "message",
                                  report_json_text(report_vacuity_warning(&arena, result)),
                                  "location", report_json_location(result->vacuity.location)));
  }
  arena_free(&arena);
}
