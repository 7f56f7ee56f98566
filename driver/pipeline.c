// The pipeline, as one list of stages.
#include "driver/pipeline.h"

#include "analysis/nan_bits.h"
#include "driver/assumptions/assumptions.h"
#include "driver/dumps/dumps.h"
#include "driver/input/program.h"
#include "driver/output/evidence.h"
#include "driver/output/file.h"
#include "driver/search/all_properties.h"
#include "driver/search/search.h"
#include "driver/validation/validation.h"
#include "driver/verdict.h"
#include "interpreter/replay.h"
#include "ir/library_calls.h"
#include "ir/validate.h"
#include "report/listing.h"
#include "report/trace.h"

typedef struct Pipeline {
  Run *run;
  const Options *options;
  Program *program; // lowered, then checked
  Program *working;
} Pipeline;

// Returns false if the run ends here.
typedef bool Stage(Pipeline *pipeline);

static bool fail(Pipeline *pipeline, ExitCode code) {
  RUN_LOCKED(pipeline->run, pipeline->run->error = code);
  return false;
}

// A run that only prints ends as soon as nothing is left to print.
static bool go_on_if(Pipeline *pipeline, bool has_more_to_print) {
  if (has_more_to_print || !options_only_print(pipeline->options)) {
    return true;
  }
  RUN_LOCKED(pipeline->run, pipeline->run->has_printed = true);
  return false;
}

static bool is_valid(Pipeline *pipeline) {
  return !pipeline->options->search.validate_passes ||
         validate_program(pipeline->program, &pipeline->run->diagnostics) ||
         fail(pipeline, EXIT_CODE_INTERNAL_ERROR);
}

static bool prepare_task(Pipeline *pipeline) {
  Run *run = pipeline->run;
  ExitCode code = task_prepare(&run->task, pipeline->options, &run->diagnostics);
  if (code == EXIT_CODE_SUCCESSFUL) {
    code = output_check_paths(run);
  }
  return code == EXIT_CODE_SUCCESSFUL || fail(pipeline, code);
}

static bool read_program(Pipeline *pipeline) {
  const Options *options = pipeline->options;
  pipeline->program = input_read_program(pipeline->run);
  if (!pipeline->program) {
    return fail(pipeline, EXIT_CODE_BAD_INPUT);
  }
  return dumps_write_lowered(pipeline->run, pipeline->program) && is_valid(pipeline) &&
         go_on_if(pipeline, options->show_properties || options->show_loops ||
                                dumps_are_wanted(options, DUMP_INTERVALS));
}

static bool loop_names_are_known(Run *run) {
  bool are_known = true;
  VECTOR_EACH(bound, &run->options->loop_bounds) {
    if (!report_lists_loop(run->checked, bound->name)) {
      diagnostics_error(&run->diagnostics, (Location){0},
                        "--unwindset names '%s', which is no loop; --show-loops lists them",
                        bound->name);
      are_known = false;
    }
  }
  return are_known;
}

static bool add_checks(Pipeline *pipeline) {
  Run *run = pipeline->run;
  const Options *options = pipeline->options;
  checks_instrument(pipeline->program, &run->task.checks);
  nan_bits_open(pipeline->program);
  const Program *compact = library_calls_separate(pipeline->program);
  RUN_LOCKED(run, run->checked = pipeline->program;
             run->compact = compact ? compact : run->checked);
  if (options->show_properties || options->show_loops) {
    report_write_listing(stdout,
                         (Listing){options->show_properties, options->show_loops, options->json},
                         run->checked);
  }
  if (!loop_names_are_known(run)) {
    return fail(pipeline, EXIT_CODE_USAGE);
  }
  return is_valid(pipeline) && go_on_if(pipeline, dumps_are_wanted(options, DUMP_INTERVALS));
}

static bool simplify(Pipeline *pipeline) {
  pipeline->working = search_make_working_program(pipeline->run, pipeline->run->compact);
  return dumps_write_working(pipeline->run, pipeline->working) && go_on_if(pipeline, false);
}

// A shared model does not tell which call of it is at fault.
static void find_violating_call(Run *run) {
  Findings *findings = &run->findings;
  if (findings->is_violated && findings->program == run->compact && run->compact != run->checked) {
    ReplayResult replay = replay_run(run->checked, &findings->choices, NULL, NULL, (Deadline){0});
    if (replay.end == REPLAY_VIOLATED) {
      RUN_LOCKED(run, findings->program = run->checked; findings->property = replay.property);
    }
  }
}

static bool search(Pipeline *pipeline) {
  Run *run = pipeline->run;
  if (run->task.specification.unsupported) {
    return false;
  }
  if (run->task.witness) {
    validation_search(run);
  } else if (pipeline->options->all_properties) {
    all_properties_search(run);
  } else {
    Schedule schedule = search_schedule(run, run->compact, pipeline->working);
    scheduler_run(&schedule);
    find_violating_call(run);
  }
  return verdict_of(&run->findings) != VERDICT_UNKNOWN;
}

static bool explain(Pipeline *pipeline) {
  Run *run = pipeline->run;
  const Findings *findings = &run->findings;
  if (findings->is_violated && !run->trace && !pipeline->options->no_trace) {
    const Trace *trace = trace_record(findings->program, &findings->choices, findings->property,
                                      pipeline->options->full_trace);
    RUN_LOCKED(run, run->trace = trace);
  }
  const Options *options = pipeline->options;
  if (options->yaml_witness || options->graphml_witness || options->harness) {
    evidence_write(run);
  }
  return verdict_of(findings) == VERDICT_SUCCESSFUL;
}

// Last, so that a limit that is reached here costs neither the verdict nor its witness.
static bool examine_proof(Pipeline *pipeline) {
  assumptions_examine(pipeline->run, pipeline->working);
  return true;
}

static const struct {
  const char *name;
  Stage *run;
} stages[] = {
    {"task", prepare_task},         {"front-end", read_program}, {"checks", add_checks},
    {"simplify", simplify},         {"search", search},          {"evidence", explain},
    {"assumptions", examine_proof},
};

void pipeline_run(Run *run) {
  Pipeline pipeline = {.run = run, .options = run->options};
  for (size_t position = 0; position < ARRAY_LENGTH(stages); position++) {
    RUN_LOCKED(run, statistics_begin_stage(&run->statistics, stages[position].name));
    if (!stages[position].run(&pipeline)) {
      return;
    }
  }
}
