// The explanation as text.
#include "contract/explain/explanation.h"

enum {
  LISTED_CHECKS = 8, // under each loop
};

// An empty label continues the entry above.
static void write_label(FILE *stream, const char *label) {
  fprintf(stream, "  %-12s", label);
}

static void write_box(FILE *stream, const char *label, const Csp *csp, const Box *box) {
  Arena arena = {0};
  write_label(stream, label);
  for (unsigned i = 0; i < box->count; i++) {
    fprintf(stream, "%s%s in %s", i ? ", " : "", csp->variables[i]->name,
            interval_format(&arena, box->sides[i]));
  }
  fputs(box->count ? "\n" : "all states\n", stream);
  arena_free(&arena);
}

static void write_set(FILE *stream, const char *label, const Csp *csp, const BoxSet *set) {
  if (set->count == 0) {
    write_label(stream, label);
    fputs("empty\n", stream);
  }
  for (size_t i = 0; i < set->count; i++) {
    write_box(stream, i ? "" : label, csp, &set->items[i]);
  }
}

static void write_problem(FILE *stream, const ExplainedCheck *check, size_t position) {
  fprintf(stream, "check %zu: %s, line %u\n", position + 1,
          property_kind_name(check->property->kind), check->property->location.line);
  write_label(stream, "constraint");
  fprintf(stream, "%s\n", check->constraint);
  write_box(stream, "domain", &check->csp, &check->csp.domain);
}

void explanation_write_problems(FILE *stream, const Explanation *explanation) {
  for (size_t i = 0; i < explanation->checks.count; i++) {
    write_problem(stream, &explanation->checks.items[i], i);
  }
  if (explanation->checks.count == 0) {
    fputs("no check is left\n", stream);
  }
}

static void write_cut(FILE *stream, const ExplainedCut *cut) {
  write_label(stream, "cut");
  if (!cut->condition) {
    fprintf(stream, "none: %s\n", cut->reason);
  } else {
    fprintf(stream, "%s (%s)\n", cut->condition,
            cut->is_proved ? "proved" : "dropped: the solver did not prove it");
  }
}

static void write_variables(FILE *stream, const ExplainedLoop *loop) {
  Arena arena = {0};
  for (size_t i = 0; i < loop->variables.count; i++) {
    const ExplainedVariable *entry = &loop->variables.items[i];
    write_label(stream, i ? "" : "variables");
    fprintf(stream, "%s in %s, %s, step %s\n", entry->variable->name,
            interval_format(&arena, entry->domain),
            entry->direction == DIRECTION_UNKNOWN ? "not monotone"
                                                  : direction_name(entry->direction),
            entry->step);
  }
  for (size_t i = 0; i < loop->variables.count; i++) {
    const ExplainedVariable *entry = &loop->variables.items[i];
    write_label(stream, i ? "" : "may fail if");
    if (interval_is_empty(entry->dangerous)) {
      fputs("never\n", stream);
      break;
    }
    fprintf(stream, "%s in %s\n", entry->variable->name, interval_format(&arena, entry->dangerous));
  }
  arena_free(&arena);
}

static void write_loop(FILE *stream, const Explanation *explanation, const ExplainedLoop *loop) {
  fprintf(stream, "loop %s, line %u\n", loop->mark->name, loop->mark->keyword.line);
  for (size_t i = 0; i < loop->checks.count && i < LISTED_CHECKS; i++) {
    write_label(stream, i ? "" : "checks");
    fprintf(stream, "%u: %s\n", loop->checks.items[i] + 1,
            explanation->checks.items[loop->checks.items[i]].constraint);
  }
  if (loop->checks.count > LISTED_CHECKS) {
    write_label(stream, "");
    fprintf(stream, "and %zu more\n", loop->checks.count - LISTED_CHECKS);
  }
  if (loop->trip_count) {
    write_label(stream, "iterations");
    fprintf(stream, "at most %s\n", loop->trip_count);
  }
  for (size_t i = 0; i < loop->relations.count; i++) {
    write_label(stream, i ? "" : "relations");
    fprintf(stream, "%s\n", loop->relations.items[i]);
  }
  write_variables(stream, loop);
  write_cut(stream, &loop->cut);
}

void explanation_write_text(FILE *stream, const Explanation *explanation) {
  for (size_t i = 0; i < explanation->checks.count; i++) {
    const ExplainedCheck *check = &explanation->checks.items[i];
    write_problem(stream, check, i);
    write_set(stream, "S_out", &check->csp, &check->partition.outside);
    write_set(stream, "S_in", &check->csp, &check->partition.inside);
    write_set(stream, "S_boundary", &check->csp, &check->partition.boundary);
  }
  VECTOR_EACH(loop, &explanation->loops) {
    write_loop(stream, explanation, loop);
  }
  VECTOR_EACH(input, &explanation->inputs) {
    fprintf(stream, "input %s, line %u\n", input->instruction->target->name,
            input->instruction->location.line);
    write_cut(stream, &input->cut);
  }
  if (explanation->is_proved) {
    fputs("backward contraction leaves no state that leads to a violation (proved)\n", stream);
  } else if (explanation->checks.count + explanation->loops.count == 0) {
    fputs("no check and no loop is left\n", stream);
  }
}
