// Everything that can end a run arrives here as a signal or a timer, so no stage, and no solver,
// has to cooperate for a limit to hold.
#include "driver/process/supervisor.h"

#include "driver/process/thread.h"
#include "report/terminal.h"
#include "support/memory.h"
#include "support/resources.h"

#include <math.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#define FINISHED_SIGNAL SIGUSR2

enum {
  // Address space that is kept back, so that a report can still be made when none is left.
  RESERVE_BYTES = 16 << 20,
};

static const double idle_seconds = 3600;
static const double memory_poll_seconds = 0.005;
static const double progress_seconds = 0.25;
static const double lock_wait_seconds = 0.1;

typedef struct Supervisor {
  Run *run;
  void (*work)(Run *run);
  Thread thread;
  _Atomic bool is_finished;
  bool shows_progress;
  bool progress_is_visible;
  double next_progress;
} Supervisor;

static struct timespec as_timespec(double seconds) {
  double whole = floor(seconds);
  return (struct timespec){(time_t)whole, (long)((seconds - whole) * 1e9)};
}

// A thread that runs out of memory sleeps for ever, perhaps with the lock, so the wait is bounded.
static bool lock_run(Run *run) {
  struct timespec end = as_timespec(resources_clock_seconds() + lock_wait_seconds);
  return pthread_mutex_trylock(&run->lock) == 0 ||
         pthread_mutex_clocklock(&run->lock, CLOCK_MONOTONIC, &end) == 0;
}

static void work_then_signal(void *context) {
  Supervisor *supervisor = context;
  supervisor->work(supervisor->run);
  supervisor->is_finished = true;
  kill(getpid(), FINISHED_SIGNAL);
}

static void show_progress(Supervisor *supervisor, double elapsed) {
  Run *run = supervisor->run;
  supervisor->next_progress = elapsed + progress_seconds;
  if (!lock_run(run)) {
    return;
  }
  const Statistics *statistics = &run->statistics;
  if (statistics->running_technique) {
    fprintf(stderr, "\r%-16s k = %-6u %6.1f s %6.0f MB" TERMINAL_ERASE,
            statistics->running_technique, statistics->bound, elapsed,
            resources_megabytes(resources_resident_bytes()));
    supervisor->progress_is_visible = true;
  }
  pthread_mutex_unlock(&run->lock);
}

static double seconds_to_wait(const Supervisor *supervisor, double elapsed) {
  const Options *options = supervisor->run->options;
  double seconds = options->memory_limit ? memory_poll_seconds : idle_seconds;
  if (supervisor->shows_progress) {
    seconds = fmin(seconds, supervisor->next_progress - elapsed);
  }
  if (options->timeout_seconds > 0) {
    seconds = fmin(seconds, options->timeout_seconds - elapsed);
  }
  return fmax(seconds, 0);
}

static RunStop wait_for_stop(Supervisor *supervisor, const sigset_t *signals) {
  const Options *options = supervisor->run->options;
  double elapsed = 0;
  for (;;) {
    struct timespec wait = as_timespec(seconds_to_wait(supervisor, elapsed));
    int number = sigtimedwait(signals, NULL, &wait);
    elapsed = resources_clock_seconds() - supervisor->run->statistics.start;
    if (supervisor->is_finished) {
      return STOP_FINISHED;
    }
    if (number == MEMORY_EXHAUSTED_SIGNAL ||
        (options->memory_limit && resources_peak_bytes() > options->memory_limit)) {
      return STOP_MEMORY;
    }
    if (number == SIGXCPU ||
        (options->timeout_seconds > 0 && elapsed >= options->timeout_seconds)) {
      return STOP_TIMEOUT;
    }
    if (number == SIGINT || number == SIGTERM) {
      return STOP_INTERRUPT;
    }
    if (supervisor->shows_progress && elapsed >= supervisor->next_progress) {
      show_progress(supervisor, elapsed);
    }
  }
}

void supervisor_run(Run *run, void (*work)(Run *run)) {
  static const int awaited[] = {FINISHED_SIGNAL, MEMORY_EXHAUSTED_SIGNAL, SIGINT, SIGTERM, SIGXCPU};
  sigset_t signals;
  sigemptyset(&signals);
  for (size_t row = 0; row < ARRAY_LENGTH(awaited); row++) {
    sigaddset(&signals, awaited[row]);
  }
  pthread_sigmask(SIG_BLOCK, &signals, NULL);
  thread_limit_heaps(run->options->jobs);
  void *reserve = mmap(NULL, RESERVE_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

  // Not on the stack: the thread may outlive this call.
  Supervisor *supervisor = ARENA_NEW(&run->arena, Supervisor);
  *supervisor = (Supervisor){.run = run,
                             .work = work,
                             .thread = {.name = "pipeline", work_then_signal, supervisor},
                             .shows_progress = terminal_is_live(stderr),
                             .next_progress = progress_seconds};
  thread_start(&supervisor->thread);
  RunStop stop = wait_for_stop(supervisor, &signals);

  lock_run(run);
  run->stop = stop;
  if (reserve != MAP_FAILED) {
    munmap(reserve, RESERVE_BYTES);
  }
  if (supervisor->progress_is_visible) {
    fputs("\r" TERMINAL_ERASE, stderr);
  }
}
