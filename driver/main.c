// ctrbmc: reads the options, supervises the pipeline, and reports how it ended.
#include "driver/output/ending.h"
#include "driver/pipeline.h"
#include "driver/process/crash.h"
#include "driver/process/supervisor.h"
#include "report/json.h"
#include "report/terminal.h"
#include "support/resources.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

// Other threads may still be at work, and freeing their memory would only take time.
static _Noreturn void end_process(ExitCode code, Diagnostics *diagnostics) {
  if (fflush(stdout) != 0 || ferror(stdout)) {
    diagnostics_error(diagnostics, (Location){0}, "cannot write to standard output: %s",
                      strerror(errno));
    code = EXIT_CODE_BAD_INPUT;
  }
  _exit((int)code);
}

int main(int argument_count, char **arguments) {
  Options options;
  Run run = {.options = &options,
             .diagnostics = {.stream = stderr, .colour = terminal_has_colour(stderr)},
             .lock = PTHREAD_MUTEX_INITIALIZER,
             .statistics.start = resources_clock_seconds()};

  if (!options_parse(&options, argument_count - 1, (const char *const *)arguments + 1)) {
    diagnostics_error(&run.diagnostics, (Location){0}, "%s", options.error);
    if (options.json) {
      report_write_json_error(stdout, "usage", options.error);
    }
    end_process(EXIT_CODE_USAGE, &run.diagnostics);
  }
  if (options.print_instead) {
    options.print_instead(stdout);
    end_process(EXIT_CODE_SUCCESSFUL, &run.diagnostics);
  }

  run.statistics.measures_memory = options.statistics || options.json;
  solver_clear_environment();
  crash_install_handlers(options.json);
  supervisor_run(&run, pipeline_run);
  flockfile(stdout);
  end_process(ending_report(&run), &run.diagnostics);
}
