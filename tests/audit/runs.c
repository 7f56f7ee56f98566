// Lets the fuzzer of `hunt` make the runs, since it learns to pass assumptions, and keeps the best.
#include "runs.h"

#include "interpreter/inputs/fuzzer.h"

enum {
  KEPT_RUNS = 10,
  MOST_TRIALS = 400,
  TOTAL_STEPS = 500000,
  SHORT_RUN_STEPS = 3000,
  LONGER_RUN_STEPS = 30000,
  LONGEST_RUN_STEPS = 1000000,
  TRIALS_PER_LONGER_RUN = 16,
  // A run's score is the logarithm of its length, plus these.
  SCORE_FOR_PROGRESS = 3,
  SCORE_FOR_ENDING = 4,
  SCORE_BY_CHANCE = 5,
};

static void keep_if_good(SampleRuns *runs, SampleRun run) {
  if (runs->count < KEPT_RUNS) {
    VECTOR_PUSH(runs, run);
    return;
  }
  SampleRun *worst = &runs->items[0];
  VECTOR_EACH(kept, runs) {
    worst = kept->score < worst->score ? kept : worst;
  }
  if (worst->score <= run.score) {
    choices_free(&worst->choices);
    *worst = run;
  } else {
    choices_free(&run.choices);
  }
}

static SampleRun run_trial(Fuzzer *fuzzer, uint64_t budget) {
  Recorder recorder;
  recorder_start(&recorder, fuzzer->machine.code.program->site_count);
  fuzzer->recorder = &recorder;
  fuzzer_start(fuzzer);
  MachineStop stop = MACHINE_PAUSED;
  while (stop == MACHINE_PAUSED && fuzzer->machine.steps < budget) {
    stop = machine_run(&fuzzer->machine, SHORT_RUN_STEPS);
  }
  fuzzer->recorder = NULL;
  SampleRun run = {recorder_finish(&recorder), fuzzer->machine.steps, stop != MACHINE_PAUSED, 0};
  run.score = fuzzer_finish(fuzzer) * SCORE_FOR_PROGRESS + run.has_ended * SCORE_FOR_ENDING +
              (unsigned)random_below(&fuzzer->random, SCORE_BY_CHANCE);
  for (uint64_t steps = run.steps; steps > 0; steps /= 2) {
    run.score++;
  }
  return run;
}

SampleRuns runs_find(const Program *program, uint64_t seed) {
  SampleRuns runs = {0};
  Fuzzer fuzzer;
  fuzzer_initialise(&fuzzer, program, 0, seed);
  uint64_t spent = 0;
  bool some_run_ends = false;
  for (unsigned trial = 1; trial <= MOST_TRIALS && spent < TOTAL_STEPS; trial++) {
    fuzzer.is_small = trial % 3 == 0;
    if (trial % 2 == 1) {
      fuzzer_invent(&fuzzer);
    } else {
      fuzzer_vary(&fuzzer, SHORT_RUN_STEPS);
    }
    SampleRun run =
        run_trial(&fuzzer, trial % TRIALS_PER_LONGER_RUN ? SHORT_RUN_STEPS : LONGER_RUN_STEPS);
    spent += run.steps;
    some_run_ends |= run.has_ended;
    keep_if_good(&runs, run);
    if (!fuzzer.machine.store.is_open) {
      break;
    }
  }
  // A loop with a large constant bound hides all that follows it.
  if (!some_run_ends) {
    SampleRun run = run_trial(&fuzzer, LONGEST_RUN_STEPS);
    if (run.has_ended) {
      keep_if_good(&runs, run);
    } else {
      choices_free(&run.choices);
    }
  }
  fuzzer_free(&fuzzer);
  return runs;
}
