// Chooses between an error, a verdict and nothing more, and between text and JSON.
#include "driver/output/ending.h"

#include "driver/output/file.h"
#include "driver/verdict.h"
#include "report/assumed.h"
#include "report/json.h"
#include "report/sarif.h"
#include "report/text.h"

static void note_failed_replay(Run *run) {
  char *message = run->diagnostics.first_error;
  snprintf(message, sizeof run->diagnostics.first_error,
           "a counterexample of the technique '%s' does not replay",
           run->findings.failed_replay.name);
  fprintf(stderr, "ctrbmc: internal error: %s; please report it with the input and the options\n",
          message);
  run->error = EXIT_CODE_INTERNAL_ERROR;
}

static void warn_of_missing_evidence(Run *run, Verdict verdict) {
  const Options *options = run->options;
  const char *paths[] = {options->yaml_witness, options->graphml_witness, options->harness};
  for (size_t row = 0; row < ARRAY_LENGTH(paths); row++) {
    if (paths[row] && !run->evidence_is_written) {
      diagnostics_warning(&run->diagnostics, (Location){.file = paths[row]}, "%s",
                          verdict == VERDICT_UNKNOWN ? "not written, since there is no verdict"
                                                     : "the run ended before this was written");
    }
  }
}

static void warn_of_vacuity(Run *run, const Result *result, Arena *arena) {
  const char *warning = report_vacuity_warning(arena, result);
  if (warning) {
    diagnostics_warning(&run->diagnostics, result->vacuity.location, "%s", warning);
  }
}

static void warn_of_missing_premises(Run *run, Verdict verdict) {
  if (verdict == VERDICT_SUCCESSFUL && run->checked->lacks_premises) {
    diagnostics_warning(&run->diagnostics, (Location){.file = run->task.files.items[0]},
                        "version 1 of the .goto form does not record what was assumed about "
                        "volatile objects, allocation and the like, so the proof may assume more "
                        "than it lists; make the file again from the C source");
  }
}

// Leaves an error in the run if the SARIF file cannot be written.
static Verdict report_verdict(Run *run) {
  Arena arena = {0};
  Result result = verdict_result(run, &arena);
  if (run->options->sarif) {
    Output output;
    report_write_sarif(output_open(&output, run->options->sarif), &result);
    output_commit(&output, run);
  }
  if (!run->error) {
    warn_of_missing_evidence(run, result.verdict);
    warn_of_missing_premises(run, result.verdict);
    warn_of_vacuity(run, &result, &arena);
    (run->options->json ? report_write_json : report_write_text)(stdout, &result);
  }
  VECTOR_FREE(&result.premises);
  arena_free(&arena);
  return result.verdict;
}

static const char *error_kind(ExitCode code) {
  return code == EXIT_CODE_USAGE ? "usage" : code == EXIT_CODE_BAD_INPUT ? "input" : "internal";
}

ExitCode ending_report(Run *run) {
  static const ExitCode codes[] = {
      [VERDICT_UNKNOWN] = EXIT_CODE_UNKNOWN,
      [VERDICT_SUCCESSFUL] = EXIT_CODE_SUCCESSFUL,
      [VERDICT_FAILED] = EXIT_CODE_FAILED,
  };
  const Options *options = run->options;
  statistics_end_stage(&run->statistics);
  if (options->statistics && !options->json) {
    report_write_statistics(stderr, &run->statistics);
  }
  if (run->findings.failed_replay.exists) {
    note_failed_replay(run);
  }
  ExitCode code =
      run->error || run->has_printed ? EXIT_CODE_SUCCESSFUL : codes[report_verdict(run)];
  if (run->error && options->json) {
    report_write_json_error(stdout, error_kind(run->error), run->diagnostics.first_error);
  }
  return run->error ? run->error : code;
}
