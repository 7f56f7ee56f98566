// Runs as much of contraction as each dump needs.
#include "driver/dumps/contraction.h"

#include "analysis/intervals/dump.h"
#include "contract/search/sides.h"
#include "driver/dumps/contraction_json.h"
#include "ir/text/text.h"
#include "prove/contraction.h"

typedef void ExplanationWriter(FILE *stream, const Explanation *explanation);

void dump_contraction_intervals(FILE *stream, const SearchOptions *options,
                                const Program *program) {
  Analysis analysis = contraction_analyse(program, (Deadline){0});
  if (analysis.intervals) {
    LinearList *relations = NULL;
    Intervals *tighter =
        options->contract
            ? plan_intervals_with_trip_counts(analysis.intervals, &relations, (Deadline){0})
            : NULL;
    intervals_write(stream, tighter ? tighter : analysis.intervals);
    intervals_free(tighter);
    sides_free(relations, program);
  } else {
    fputs("the analysis ran out of its budget, so nothing is known\n", stream);
  }
  contraction_free_analysis(&analysis);
}

static const char *refusal(const SearchOptions *options, const Program *program) {
  if (!options->contract) {
    return "--no-contract is given";
  }
  return program->tracks_leaks ? "a leak shows only at the end of an execution"
                               : "the analysis ran out of its budget";
}

static void explain(FILE *stream, const SearchOptions *options, const Program *program,
                    bool needs_proofs, ExplanationWriter *write) {
  Analysis analysis = contraction_analyse(program, (Deadline){0});
  Plan plan = {0};
  if (options->contract && needs_proofs) {
    plan = contraction_plan(&analysis, options, (Deadline){0}, true);
  } else if (options->contract && analysis.intervals) {
    plan = plan_make(analysis.intervals, &(PlanOptions){0});
  }
  Explanation explanation =
      explanation_make(program, analysis.intervals, &plan, refusal(options, program));
  write(stream, &explanation);
  explanation_free(&explanation);
  plan_free(&plan);
  contraction_free_analysis(&analysis);
}

void dump_contraction_csp(FILE *stream, const SearchOptions *options, const Program *program) {
  explain(stream, options, program, false, explanation_write_problems);
}

void dump_contraction_text(FILE *stream, const SearchOptions *options, const Program *program) {
  explain(stream, options, program, true, explanation_write_text);
}

void dump_contraction_json(FILE *stream, const SearchOptions *options, const Program *program) {
  explain(stream, options, program, true, explanation_write_json);
}

void dump_contraction_plot(FILE *stream, const SearchOptions *options, const Program *program) {
  explain(stream, options, program, false, explanation_write_plot);
}

static void write_with_cuts(FILE *stream, const SearchOptions *options, const Program *program) {
  Analysis analysis = contraction_analyse(program, (Deadline){0});
  Plan plan =
      options->contract ? contraction_plan(&analysis, options, (Deadline){0}, true) : (Plan){0};
  Program *cut = plan.cuts_are_proved ? cuts_apply(program, &plan.cuts) : NULL;
  text_write_program(stream, cut ? cut : program);
  if (cut) {
    program_free(cut);
  }
  plan_free(&plan);
  contraction_free_analysis(&analysis);
}

void dump_contraction_instrumented(FILE *stream, const SearchOptions *options,
                                   const Program *program) {
  Analysis analysis = contraction_analyse(program, (Deadline){0});
  Program *pruned = contraction_prune(&analysis, options);
  contraction_free_analysis(&analysis);
  write_with_cuts(stream, options, pruned ? pruned : program);
  if (pruned) {
    program_free(pruned);
  }
}
