// Each attempt is a process, so that it can be cut off anywhere and a crash ends nothing else.
#include "provers.h"

#include "driver/search/search.h"
#include "driver/verdict.h"
#include "prove/contraction.h"
#include "prove/deepening.h"
#include "techniques/bounded/technique.h"

#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
  // Clear of the exit codes of the sanitizers.
  FIRST_OUTCOME_CODE = 40,
  MICROSECONDS = 1000000,
};

static void prove_by_intervals(Search *search) {
  contraction_simplify(search);
}

// Within `bounded`, the search would refute most false assertions before any cut is made.
static void prove_by_contraction(Search *search) {
  BoundedTask task = {.technique = "contraction",
                      .program = contraction_cut(search, search->working),
                      .replayed_on = search->checked};
  if (task.program && task.program != search->working) {
    deepening_search(search, &task);
  }
}

ProverList provers_list(const Options *options) {
  static const StrategyEntry steps[] = {
      {.name = "intervals", .run = prove_by_intervals, .weight = 1},
      {.name = "contraction", .run = prove_by_contraction, .weight = 1},
  };
  ProverList provers = {0};
  size_t count = 0;
  const StrategyEntry *entries = strategy_entries(&count);
  for (size_t position = 0; position < count; position++) {
    const StrategyEntry *entry = &entries[position];
    if (options->chosen_techniques && !options_use_technique(options, position)) {
      continue;
    }
    for (size_t i = 0; entry->run == technique_bounded && i < ARRAY_LENGTH(steps); i++) {
      VECTOR_PUSH(&provers, (AuditedProver){steps[i], entry->name});
    }
    VECTOR_PUSH(&provers, (AuditedProver){*entry, entry->name});
  }
  return provers;
}

const char *outcome_name(Outcome outcome) {
  static const char *const names[] = {
      [OUTCOME_PROVED] = "proved",
      [OUTCOME_PROVED_EARLIER] = "proved-earlier",
      [OUTCOME_REFUTED] = "refuted",
      [OUTCOME_GAVE_UP] = "gave-up",
      [OUTCOME_OUT_OF_BUDGET] = "out-of-budget",
      [OUTCOME_BROKEN] = "broken",
  };
  return names[outcome];
}

static Outcome search_alone(const AuditedProver *prover, Run *run, const Program *checked,
                            const Program *working) {
  Schedule schedule = search_schedule(run, checked, working);
  schedule.entries = &prover->entry;
  schedule.chosen_entries = 1;
  scheduler_run(&schedule);
  const Findings *findings = &run->findings;
  switch (verdict_of(findings)) {
  case VERDICT_SUCCESSFUL:
    return strcmp(findings->technique, prover->entry.name) == 0 ? OUTCOME_PROVED
                                                                : OUTCOME_PROVED_EARLIER;
  case VERDICT_FAILED:
    return OUTCOME_REFUTED;
  case VERDICT_UNKNOWN:
    break;
  }
  return findings->failed_replay.exists ? OUTCOME_BROKEN : OUTCOME_GAVE_UP;
}

static Outcome outcome_of(int status) {
  if (WIFSIGNALED(status)) {
    return WTERMSIG(status) == SIGPROF ? OUTCOME_OUT_OF_BUDGET : OUTCOME_BROKEN;
  }
  int outcome = WEXITSTATUS(status) - FIRST_OUTCOME_CODE;
  return outcome >= 0 && outcome < OUTCOME_BROKEN ? (Outcome)outcome : OUTCOME_BROKEN;
}

static double seconds_of(const struct rusage *usage) {
  return (double)(usage->ru_utime.tv_sec + usage->ru_stime.tv_sec) +
         (double)(usage->ru_utime.tv_usec + usage->ru_stime.tv_usec) / MICROSECONDS;
}

Answer prover_ask(const AuditedProver *prover, Run *run, const Program *checked,
                  const Program *working, double seconds) {
  fflush(stdout);
  pid_t child = fork();
  if (child == 0) {
    long budget = (long)(seconds * MICROSECONDS);
    struct itimerval timer = {.it_value = {budget / MICROSECONDS, budget % MICROSECONDS}};
    setitimer(ITIMER_PROF, &timer, NULL);
    _exit(FIRST_OUTCOME_CODE + (int)search_alone(prover, run, checked, working));
  }
  int status = 0;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) {
    perror("cannot run a prover");
    abort();
  }
  return (Answer){outcome_of(status), seconds_of(&usage)};
}

double provers_processor_seconds(void) {
  struct rusage own;
  struct rusage children;
  getrusage(RUSAGE_SELF, &own);
  getrusage(RUSAGE_CHILDREN, &children);
  return seconds_of(&own) + seconds_of(&children);
}
