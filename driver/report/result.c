// Chooses between an error, a verdict and nothing more, and between text and JSON.
#include "driver/report/result.h"

#include "driver/assumptions/assumptions.h"
#include "driver/report/json.h"
#include "driver/report/output.h"
#include "driver/report/sarif.h"
#include "driver/report/text.h"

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

static void warn_of_vacuity(Run *run) {
  Arena arena = {0};
  const char *warning = assumptions_vacuity_warning(&arena, run);
  if (warning) {
    diagnostics_warning(&run->diagnostics, run->vacuity.location, "%s", warning);
  }
  arena_free(&arena);
}

static void write_sarif(Run *run) {
  Output output;
  report_write_sarif(output_open(&output, run->options->sarif), run);
  output_commit(&output, run);
}

static ExitCode report_verdict(Run *run) {
  static const ExitCode codes[] = {
      [VERDICT_UNKNOWN] = EXIT_CODE_UNKNOWN,
      [VERDICT_SUCCESSFUL] = EXIT_CODE_SUCCESSFUL,
      [VERDICT_FAILED] = EXIT_CODE_FAILED,
  };
  Verdict verdict = findings_verdict(&run->findings);
  warn_of_missing_evidence(run, verdict);
  warn_of_vacuity(run);
  (run->options->json ? report_write_json : report_write_text)(stdout, run);
  return codes[verdict];
}

ExitCode report_result(Run *run) {
  const Options *options = run->options;
  statistics_end_stage(&run->statistics);
  if (options->statistics && !options->json) {
    report_write_statistics(stderr, &run->statistics);
  }
  if (run->findings.failed_replay.exists) {
    note_failed_replay(run);
  }
  if (options->sarif && !run->error && !run->has_printed) {
    write_sarif(run);
  }
  if (run->error) {
    if (options->json) {
      report_write_json_error(stdout, run->error, run->diagnostics.first_error);
    }
    return run->error;
  }
  return run->has_printed ? EXIT_CODE_SUCCESSFUL : report_verdict(run);
}
