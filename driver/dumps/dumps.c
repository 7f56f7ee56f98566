// Hands each dump to the stage that can write it.
#include "driver/dumps/dumps.h"

#include "driver/dumps/contraction.h"
#include "driver/output/file.h"
#include "ir/text/text.h"

typedef void DumpWriter(FILE *stream, const SearchOptions *options, const Program *program);

static void write_program(FILE *stream, const SearchOptions *options, const Program *program) {
  (void)options;
  text_write_program(stream, program);
}

static void write_graph(FILE *stream, const SearchOptions *options, const Program *program) {
  (void)options;
  text_write_graph(stream, program);
}

static void write_formula(FILE *stream, const SearchOptions *options, const Program *program,
                          void (*write)(Bmc *, const Bounds *, FILE *)) {
  Bounds bounds = {.k = options->unwind ? options->unwind : 1,
                   .exceptions = options->loop_bounds,
                   .exception_count = options->loop_bound_count};
  Bmc *bmc = bmc_create(program, options->solver);
  write(bmc, &bounds, stream);
  bmc_free(bmc);
}

static void write_ssa(FILE *stream, const SearchOptions *options, const Program *program) {
  write_formula(stream, options, program, bmc_write_ssa);
}

static void write_smt(FILE *stream, const SearchOptions *options, const Program *program) {
  write_formula(stream, options, program, bmc_write_smt);
}

static bool dump(Run *run, DumpRequest request, DumpWriter *write, const Program *program) {
  if (!request.is_wanted) {
    return true;
  }
  Output output;
  write(output_open(&output, request.path), &run->options->search, program);
  return output_close(&output, run);
}

bool dumps_write_lowered(Run *run, const Program *lowered) {
  const DumpRequest *requests = run->options->dumps;
  return dump(run, requests[DUMP_GOTO], write_program, lowered) &&
         dump(run, requests[DUMP_CFG], write_graph, lowered);
}

bool dumps_write_working(Run *run, const Program *working) {
  const Options *options = run->options;
  const DumpRequest *requests = options->dumps;
  DumpRequest plot = {options->box_plot != NULL, options->box_plot};
  return dump(run, requests[DUMP_INTERVALS], dump_contraction_intervals, working) &&
         dump(run, requests[DUMP_CSP], dump_contraction_csp, working) &&
         dump(run, requests[DUMP_CONTRACT],
              options->json ? dump_contraction_json : dump_contraction_text, working) &&
         dump(run, plot, dump_contraction_plot, working) &&
         dump(run, requests[DUMP_INSTRUMENTED], dump_contraction_instrumented, working) &&
         dump(run, requests[DUMP_SSA], write_ssa, working) &&
         dump(run, requests[DUMP_SMT], write_smt, working);
}

bool dumps_are_wanted(const Options *options, DumpKind first) {
  for (size_t kind = first; kind < DUMP_KIND_COUNT; kind++) {
    if (options->dumps[kind].is_wanted) {
      return true;
    }
  }
  return options->box_plot != NULL;
}
