// Lays out the result. Places are written as compilers write them, so editors can jump to them.
#include "report/text.h"

#include "ir/scopes.h"
#include "ir/wording.h"
#include "report/assumed.h"
#include "report/names.h"
#include "report/terminal.h"
#include "report/trace.h"
#include "support/diagnostics.h"
#include "support/path.h"
#include "support/resources.h"
#include "support/source.h"

#include <inttypes.h>
#include <string.h>

enum {
  MAXIMUM_INDENT = 8,
  FRAMES_WITH_EXCERPT = 3,
};

#define BOLD "1"
#define DIM "2"
#define RED "1;31"
#define GREEN "1;32"
#define YELLOW "1;33"

typedef struct Writer {
  FILE *stream;
  bool colour;
  const Result *result;
  Arena arena;
} Writer;

static const char *paint(Writer *writer, const char *colour, const char *text) {
  return writer->colour ? arena_format(&writer->arena, "\x1b[%sm%s\x1b[0m", colour, text) : text;
}

// Steps name only the last part of the path; the violation below them has all of it.
static const char *short_place(Writer *writer, Location location) {
  const char *file = location.file ? path_last_part(location.file) : NULL;
  return report_place(&writer->arena, (Location){file, location.line, 0});
}

static void write_step(Writer *writer, const TraceStep *step, int place_width) {
  FILE *stream = writer->stream;
  const char *place = short_place(writer, step->location);
  fprintf(stream, "  %s%*s  ", paint(writer, DIM, place), place_width - (int)strlen(place), "");
  int indent = 2 * (step->depth < MAXIMUM_INDENT ? (int)step->depth : MAXIMUM_INDENT);
  switch (step->kind) {
  case STEP_INPUT:
    if (step->name) {
      fprintf(stream, "%s = %s\n", step->name, step->value);
    } else {
      // The source of a read such as "volatile flag" is no function.
      fprintf(stream, "%s%s = %s\n", step->origin, strchr(step->origin, ' ') ? "" : "()",
              step->value);
    }
    break;
  case STEP_UNINITIALISED:
    fprintf(stream, "%s = %s (uninitialised)\n", step->name, step->value);
    break;
  case STEP_ASSIGNMENT:
    fprintf(stream, "%*s%s = %s\n", indent, "", step->name, step->value);
    break;
  case STEP_CALL:
    fprintf(stream, "%*scall %s(%s)\n", indent, "", step->name, step->value);
    break;
  }
}

static void write_steps(Writer *writer, const char *title, const TraceStepList *list) {
  if (list->steps.count == 0) {
    return;
  }
  size_t place_width = 0;
  VECTOR_EACH(step, &list->steps) {
    size_t width = strlen(short_place(writer, step->location));
    place_width = width > place_width ? width : place_width;
  }
  fprintf(writer->stream, "%s\n", paint(writer, BOLD, title));
  for (size_t position = 0; position < list->steps.count; position++) {
    if (list->omitted && position == list->gap) {
      fprintf(writer->stream, "  ... %" PRIu64 " more; --full-trace shows them\n", list->omitted);
    }
    write_step(writer, &list->steps.items[position], (int)place_width);
  }
  fputc('\n', writer->stream);
}

static void write_values(Writer *writer, const TraceFrame *frame) {
  for (size_t slot = 0; slot < frame->value_count; slot++) {
    fprintf(writer->stream, "%s%s = %s", slot ? ", " : "        where ", frame->values[slot].name,
            frame->values[slot].value);
  }
  if (frame->value_count > 0 && frame->values_line != frame->location.line) {
    fprintf(writer->stream, " on line %u", frame->values_line);
  }
  fputs(frame->value_count > 0 ? "\n" : "", writer->stream);
}

static void write_frames(Writer *writer, const Trace *trace) {
  for (size_t level = 0; level < trace->frames.count; level++) {
    const TraceFrame *frame = &trace->frames.items[level];
    if (level > 0) {
      fprintf(writer->stream, "%s: called from %s\n", report_place(&writer->arena, frame->location),
              frame->function);
    }
    if (level > 0 && level < FRAMES_WITH_EXCERPT) {
      diagnostics_print_excerpt(writer->stream, frame->location, writer->colour);
    }
    if (level < FRAMES_WITH_EXCERPT) {
      write_values(writer, frame);
    }
  }
  if (trace->omitted_frames) {
    fprintf(writer->stream, "... and %zu more calls\n", trace->omitted_frames);
  }
}

static void write_notes(Writer *writer, const Trace *trace) {
  if (trace->leaked.line) {
    fprintf(writer->stream, "%s: allocated here\n", report_place(&writer->arena, trace->leaked));
    diagnostics_print_excerpt(writer->stream, trace->leaked, writer->colour);
  }
  if (trace->caveat) {
    fprintf(writer->stream, "Note: %s.\n", trace->caveat);
  }
}

static void write_violation(Writer *writer, const Property *property, const Trace *trace) {
  FILE *stream = writer->stream;
  if (trace) {
    write_steps(writer, "Inputs:", &trace->inputs);
    write_steps(writer, "Trace:", &trace->steps);
    if (trace->is_cut_short) {
      fputs("The run goes on for much longer; --full-trace follows it to its end.\n\n", stream);
    }
  }
  const char *name = task_violated_name(writer->result->task, property->kind);
  Location location = report_violation_location(property, trace);
  fprintf(stream, "%s: %s %s [%s]\n", paint(writer, BOLD, report_place(&writer->arena, location)),
          paint(writer, RED, "violated:"), property->description,
          name ? name : property_kind_name(property->kind));
  diagnostics_print_excerpt(stream, location, writer->colour);
  if (trace) {
    write_frames(writer, trace);
    write_notes(writer, trace);
  }
  fputc('\n', stream);
}

static void write_all_properties(Writer *writer) {
  static const char *const colours[] = {
      [PROPERTY_STATUS_UNKNOWN] = YELLOW,
      [PROPERTY_STATUS_PROVED] = GREEN,
      [PROPERTY_STATUS_VIOLATED] = RED,
      [PROPERTY_STATUS_UNREACHABLE] = YELLOW,
  };
  const Program *program = writer->result->checked;
  const PropertyResult *results = writer->result->properties;
  const uint32_t *order = report_property_order(&writer->arena, program);
  for (size_t rank = 0; rank < program->properties.count; rank++) {
    uint32_t number = order[rank];
    if (results[number].trace) {
      write_violation(writer, &program->properties.items[number], results[number].trace);
    }
  }
  size_t totals[ARRAY_LENGTH(colours)] = {0};
  for (size_t rank = 0; rank < program->properties.count; rank++) {
    uint32_t number = order[rank];
    const Property *property = &program->properties.items[number];
    PropertyStatus status = results[number].status;
    totals[status]++;
    fprintf(writer->stream, "%s: %s: %s [%s]\n", report_place(&writer->arena, property->location),
            paint(writer, colours[status], report_status_name(status)),
            status == PROPERTY_STATUS_VIOLATED ? property->description
                                               : wording_claim(&writer->arena, property),
            property_kind_name(property->kind));
  }
  fputc('\n', writer->stream);
  if (writer->result->verdict == VERDICT_SUCCESSFUL) {
    report_write_assumptions(writer->stream, writer->result);
  }
  fprintf(writer->stream, "%zu proved, %zu violated, %zu unknown, %zu unreachable.\n",
          totals[PROPERTY_STATUS_PROVED], totals[PROPERTY_STATUS_VIOLATED],
          totals[PROPERTY_STATUS_UNKNOWN], totals[PROPERTY_STATUS_UNREACHABLE]);
}

// A loop in a model goes by the function that the user called.
static const char *describe_loop(Writer *writer) {
  const Result *result = writer->result;
  VECTOR_EACH(function, &result->checked->functions) {
    for (uint32_t loop = 0; (*function)->serves && loop < (*function)->loops.count; loop++) {
      const LoopMark *mark = loop_mark(*function, loop);
      if (strcmp(mark->name, result->loop) == 0 &&
          location_compare_across_files(mark->keyword, result->loop_location) == 0) {
        return arena_format(&writer->arena, "the loop in %s", (*function)->serves);
      }
    }
  }
  return arena_format(&writer->arena, "%s %s",
                      strchr(result->loop, '.') ? "loop" : "the recursion of", result->loop);
}

static void write_unknown(Writer *writer) {
  FILE *stream = writer->stream;
  const Result *result = writer->result;
  Reason reason = writer->result->reason;
  if (reason.location.line) {
    fprintf(stream, "%s: %s\n", report_place(&writer->arena, reason.location), reason.message);
    diagnostics_print_excerpt(stream, reason.location, writer->colour);
  } else {
    fprintf(stream, "Undecided: %s.\n", reason.message);
  }
  if (result->k > 0) {
    fprintf(stream, "No violation exists up to k = %u.\n", result->k);
  }
  if (result->loop) {
    fprintf(stream, "%s: %s goes on beyond that bound\n",
            report_place(&writer->arena, result->loop_location), describe_loop(writer));
    diagnostics_print_excerpt(stream, result->loop_location, writer->colour);
  }
  if (reason.advice) {
    fprintf(stream, "What to try: %s.\n", reason.advice);
  }
}

static void write_decision(Writer *writer, const char *what) {
  const Result *result = writer->result;
  fprintf(writer->stream, "%s by the technique '%s'", what, result->technique);
  if (result->k > 0) {
    fprintf(writer->stream, " at k = %u", result->k);
  }
  fputs(".\n", writer->stream);
}

static void write_explanation(Writer *writer, Verdict verdict) {
  const Result *result = writer->result;
  if (result->task->witness) {
    fprintf(writer->stream, "Witness %s.\n", result->witness_status);
  }
  if (result->properties) {
    write_all_properties(writer);
  } else if (verdict == VERDICT_FAILED) {
    write_violation(writer, &result->program->properties.items[result->property], result->trace);
    write_decision(writer, "Found");
  } else if (verdict == VERDICT_SUCCESSFUL) {
    report_write_assumptions(writer->stream, result);
    size_t count = result->checked->properties.count;
    write_decision(writer, count == 0 ? "The program has no property to violate, as shown"
                           : count == 1
                               ? "1 property proved"
                               : arena_format(&writer->arena, "%zu properties proved", count));
  }
  if (verdict == VERDICT_UNKNOWN) {
    write_unknown(writer);
  }
}

void report_write_text(FILE *stream, const Result *result) {
  static const struct {
    const char *colour;
    const char *line;
  } verdicts[] = {
      [VERDICT_UNKNOWN] = {YELLOW, "VERIFICATION UNKNOWN"},
      [VERDICT_SUCCESSFUL] = {GREEN, "VERIFICATION SUCCESSFUL"},
      [VERDICT_FAILED] = {RED, "VERIFICATION FAILED"},
  };
  Writer writer = {.stream = stream, .colour = terminal_has_colour(stream), .result = result};
  Verdict verdict = result->verdict;
  write_explanation(&writer, verdict);
  fprintf(stream, "%s\n", paint(&writer, verdicts[verdict].colour, verdicts[verdict].line));
  arena_free(&writer.arena);
}

void report_write_statistics(FILE *stream, const Statistics *statistics) {
  fprintf(stream, "%-28s %9s %9s\n", "stage", "seconds", "peak MB");
  for (size_t row = 0; row < statistics->stage_count; row++) {
    const StageRecord *stage = &statistics->stages[row];
    fprintf(stream, "  %-26s %9.3f %9.1f\n", stage->name, stage->end - stage->start,
            resources_megabytes(stage->peak_bytes));
  }
  fprintf(stream, "  %-26s %9.3f %9.1f\n", "total", resources_clock_seconds() - statistics->start,
          resources_megabytes(resources_peak_bytes()));
  fprintf(stream, "%-28s %9s %9s\n", "technique", "seconds", "work");
  for (size_t row = 0; row < statistics->technique_count; row++) {
    const TechniqueRecord *technique = &statistics->techniques[row];
    fprintf(stream, "  %-26s %9.3f %9.3f\n", technique->name, technique->seconds, technique->work);
  }
  fputs(statistics->counter_count > 0 ? "count\n" : "", stream);
  for (size_t row = 0; row < statistics->counter_count; row++) {
    fprintf(stream, "  %-26s %9" PRIu64 "\n", statistics->counters[row].name,
            statistics->counters[row].value);
  }
  fputc('\n', stream);
}
