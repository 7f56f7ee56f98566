// The handlers may find the heap broken or locked, so they use only plain system calls.
#include "driver/process/crash.h"

#include "driver/exit_code.h"
#include "report/json.h"
#include "support/memory.h"

#include <errno.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

enum {
  THREAD_NAME_SIZE = 16,
  LINE_SIZE = 256,
};

static void write_line(int descriptor, const char *before, int number, const char *after) {
  char thread[THREAD_NAME_SIZE + 1] = {0};
  prctl(PR_GET_NAME, thread);
  char line[LINE_SIZE];
  char *end = stpcpy(line, before);
  end = stpcpy(end, number == SIGABRT ? "a broken invariant in " : "a crash in ");
  end = stpcpy(stpcpy(end, thread), after);
  if (write(descriptor, line, (size_t)(end - line)) < 0) {
    _exit(EXIT_CODE_INTERNAL_ERROR);
  }
}

static void report(int number, bool json) {
  // The solvers abort when an allocation fails.
  if (number == SIGABRT && errno == ENOMEM && gettid() != getpid()) {
    memory_exhausted();
  }
  write_line(STDERR_FILENO,
             isatty(STDERR_FILENO) ? "\r\x1b[Kctrbmc: internal error: "
                                   : "ctrbmc: internal error: ",
             number, "; please report it with the input and the options\n");
  if (json) {
    write_line(STDOUT_FILENO, JSON_INTERNAL_ERROR_START, number, JSON_INTERNAL_ERROR_END);
  }
  _exit(EXIT_CODE_INTERNAL_ERROR);
}

static void report_as_text(int number) {
  report(number, false);
}

static void report_as_json(int number) {
  report(number, true);
}

void crash_install_handlers(bool json) {
  static const int signals[] = {SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP};
  struct sigaction action = {.sa_handler = json ? report_as_json : report_as_text,
                             .sa_flags = SA_ONSTACK};
  for (size_t row = 0; row < ARRAY_LENGTH(signals); row++) {
    sigaction(signals[row], &action, NULL);
  }
}
