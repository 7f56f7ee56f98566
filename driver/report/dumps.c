// Hands each dump to the stage that can write it.
#include "driver/report/dumps.h"

#include "driver/report/output.h"
#include "ir/text/text.h"

typedef void DumpWriter(FILE *stream, const Run *run, const Program *program);

static void write_program(FILE *stream, const Run *run, const Program *program) {
  (void)run;
  text_write_program(stream, program);
}

static void write_graph(FILE *stream, const Run *run, const Program *program) {
  (void)run;
  text_write_graph(stream, program);
}

static void write_formula(FILE *stream, const Run *run, const Program *program,
                          void (*write)(Bmc *, const Bounds *, FILE *)) {
  const SearchOptions *options = &run->options->search;
  Bounds bounds = {.k = options->unwind ? options->unwind : 1,
                   .exceptions = options->loop_bounds,
                   .exception_count = options->loop_bound_count};
  Bmc *bmc = bmc_create(program, options->solver);
  write(bmc, &bounds, stream);
  bmc_free(bmc);
}

static void write_ssa(FILE *stream, const Run *run, const Program *program) {
  write_formula(stream, run, program, bmc_write_ssa);
}

static void write_smt(FILE *stream, const Run *run, const Program *program) {
  write_formula(stream, run, program, bmc_write_smt);
}

static bool dump(Run *run, DumpKind kind, DumpWriter *write, const Program *program) {
  const DumpRequest *request = &run->options->dumps[kind];
  if (!request->is_wanted) {
    return true;
  }
  Output output;
  write(output_open(&output, request->path), run, program);
  return output_close(&output, run);
}

bool dumps_write_lowered(Run *run, const Program *lowered) {
  return dump(run, DUMP_GOTO, write_program, lowered) && dump(run, DUMP_CFG, write_graph, lowered);
}

bool dumps_write_working(Run *run, const Program *working) {
  return dump(run, DUMP_INSTRUMENTED, write_program, working) &&
         dump(run, DUMP_SSA, write_ssa, working) && dump(run, DUMP_SMT, write_smt, working);
}

bool dumps_are_wanted(const Options *options, DumpKind first) {
  for (size_t kind = first; kind < DUMP_KIND_COUNT; kind++) {
    if (options->dumps[kind].is_wanted) {
      return true;
    }
  }
  return options->box_plot != NULL;
}
