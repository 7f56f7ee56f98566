// Lays out the list of assumptions.
#include "driver/report/assumed.h"

#include "driver/assumptions/assumptions.h"
#include "driver/report/json.h"
#include "driver/report/names.h"

#include <string.h>

enum {
  LINES_PER_KIND = 8,
  LINES_PER_SUBJECT = 4, // so that one much-used name does not hide the others
};

// Returns the first premise of the next kind.
static const Premise *write_kind(FILE *stream, const Run *run, const Premise *first,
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
              assumptions_message(&arena, premise), assumptions_advice(&arena, run, premise));
    }
  }
  size_t omitted = (size_t)(premise - first) - shown_count;
  if (omitted > 0) {
    fprintf(stream, "... and %zu more of this kind; --json lists all\n", omitted);
  }
  arena_free(&arena);
  return premise;
}

void report_write_assumptions(FILE *stream, const Run *run) {
  PremiseList premises = assumptions_list(run);
  for (size_t next = 0; next < premises.count;) {
    const Premise *items = premises.items;
    next = (size_t)(write_kind(stream, run, items + next, items + premises.count) - items);
  }
  VECTOR_FREE(&premises);
}

static json_t *describe_assumption(Arena *arena, const Run *run, const Premise *premise) {
  const PremiseInfo *info = premise_info(premise->kind);
  return json_pack("{ss so so so so so}", "kind", info->name, "subject",
                   report_json_text(premise->subject), "message",
                   report_json_text(assumptions_message(arena, premise)), "location",
                   report_json_location(premise->location), "flag", report_json_text(info->flag),
                   "advice", report_json_text(assumptions_advice(arena, run, premise)));
}

void report_add_assumptions(json_t *object, const Run *run) {
  Arena arena = {0};
  PremiseList premises = assumptions_list(run);
  json_t *items = json_array();
  VECTOR_EACH(premise, &premises) {
    json_array_append_new(items, describe_assumption(&arena, run, premise));
  }
  VECTOR_FREE(&premises);
  json_object_set_new(object, "assumptions", items);
  VacuityStatus status = run->vacuity.status;
  json_object_set_new(object, "vacuous",
                      status == VACUITY_UNKNOWN ? json_null()
                                                : json_boolean(status == VACUITY_PROVED));
  if (status == VACUITY_PROVED) {
    json_object_set_new(object, "vacuity",
                        json_pack("{so so}", "message",
                                  report_json_text(assumptions_vacuity_warning(&arena, run)),
                                  "location", report_json_location(run->vacuity.location)));
  }
  arena_free(&arena);
}
