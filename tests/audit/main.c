// ctrbmc-audit: asserts that what a concrete run has seen does not occur, and lets each prover try
// to prove that. scripts/audit.py runs it on many programs; docs/soundness.md explains the method.
#include "audit.h"

#include "analysis/nan_bits.h"
#include "driver/input/program.h"
#include "driver/process/thread.h"

#include <unistd.h>

enum {
  OWN_ARGUMENTS = 6,
};

typedef struct Reading {
  Run *run;
  Program *checked; // or NULL after an error
} Reading;

static void read_program(void *context) {
  Reading *reading = context;
  Run *run = reading->run;
  if (task_prepare(&run->task, run->options, &run->diagnostics) != EXIT_CODE_SUCCESSFUL) {
    return;
  }
  // They would keep the slicer and most provers from running at all.
  run->task.checks.enabled[PROPERTY_MEMORY_TRACKED] = false;
  run->task.checks.enabled[PROPERTY_MEMORY_CLEANED] = false;
  reading->checked = input_read_program(run);
  if (reading->checked) {
    checks_instrument(reading->checked, &run->task.checks);
    nan_bits_open(reading->checked);
  }
}

int main(int count, char **arguments) {
  Options options;
  if (count <= OWN_ARGUMENTS) {
    fputs("usage: ctrbmc-audit SEED COUNT SECONDS_EACH SECONDS_IN_ALL FINDING_PREFIX "
          "CTRBMC_ARGUMENT...\n",
          stderr);
    return EXIT_CODE_USAGE;
  }
  if (!options_parse(&options, count - OWN_ARGUMENTS,
                     (const char *const *)arguments + OWN_ARGUMENTS)) {
    fprintf(stderr, "ctrbmc-audit: %s\n", options.error);
    _exit(EXIT_CODE_USAGE);
  }
  Run run = {
      .options = &options, .diagnostics = {.stream = stderr}, .lock = PTHREAD_MUTEX_INITIALIZER};
  Reading reading = {.run = &run};
  Thread reader = {.name = "front-end", .run = read_program, .context = &reading};
  thread_start(&reader);
  thread_join(&reader);
  if (!reading.checked) {
    _exit(EXIT_CODE_BAD_INPUT);
  }
  run.checked = reading.checked;
  audit_program(&run, reading.checked,
                &(AuditOptions){.seed = strtoull(arguments[1], NULL, 0),
                                .count = strtoull(arguments[2], NULL, 0),
                                .budget_seconds = strtod(arguments[3], NULL),
                                .total_seconds = strtod(arguments[4], NULL),
                                .prefix = arguments[5]});
  // Like ctrbmc, it does not free the run.
  fflush(stdout);
  _exit(EXIT_CODE_SUCCESSFUL);
}
