// Most witnesses fix all inputs, so one more technique joins the strategy: it just runs them.
#include "driver/validation/validation.h"

#include "driver/search/search.h"
#include "driver/validation/filling.h"
#include "driver/validation/guide.h"
#include "driver/verdict.h"

#include <assert.h>
#include <string.h>

enum {
  GUESS_WEIGHT = 32,
};

static const Work HEAD_START = WORK_MILLISECONDS(1000);

typedef struct Validation {
  SearchOptions options; // first, so that the technique can find the rest
  Choices guess;
  StrategyEntry entries[STRATEGY_MAXIMUM_ENTRIES];
  Findings findings;
} Validation;

static bool try_choices(Search *search, const Choices *choices) {
  return search_report_counterexample(search, "witness", 0, search->checked, choices,
                                      COUNTEREXAMPLE_CANDIDATE);
}

// Uninitialised storage holds zeros at first, then positive and then negative numbers.
static void technique_guess(Search *search) {
  static const uint8_t fillers[] = {0x01, 0xff};
  const Validation *validation = (const Validation *)search->options;
  bool is_confirmed = try_choices(search, &validation->guess);
  for (size_t i = 0; i < ARRAY_LENGTH(fillers) && !is_confirmed; i++) {
    Choices filled = filling_extend(search->checked, &validation->guess, fillers[i]);
    is_confirmed = try_choices(search, &filled);
    choices_free(&filled);
  }
}

static void search_guided(Run *run, Validation *validation, const Program *guided) {
  Schedule schedule = search_schedule(run, guided, search_make_working_program(run, guided));
  size_t count = 0;
  strategy_entries(&count);
  assert(count < STRATEGY_MAXIMUM_ENTRIES);
  memcpy(validation->entries, schedule.entries, count * sizeof(StrategyEntry));
  validation->entries[count] =
      (StrategyEntry){.name = "witness", .run = technique_guess, .weight = GUESS_WEIGHT};
  validation->options = *schedule.options;
  schedule.options = &validation->options;
  schedule.entries = validation->entries;
  // A proof here is none for the program, so it must never show in the run's findings.
  schedule.findings = &validation->findings;
  // The table of a long witness makes the other techniques overrun their turns by seconds.
  Schedule alone = schedule;
  alone.chosen_entries = 1U << count;
  alone.budget = HEAD_START;
  Scheduler *head_start = scheduler_run(&alone);
  if (scheduler_ran_out_of_work(head_start)) {
    schedule.chosen_entries |= alone.chosen_entries;
  }
  scheduler_free(head_start);
  if (!verdict_is_final(&validation->findings)) {
    scheduler_run(&schedule);
  }
  if (validation->findings.is_proved) {
    RUN_LOCKED(run, run->witness = WITNESS_REJECTED);
  } else {
    RUN_LOCKED(run, run->findings = validation->findings);
  }
}

void validation_search(Run *run) {
  // Paused techniques outlive this call.
  Validation *validation = ARENA_NEW(&run->arena, Validation);
  Arena arena = {0};
  WaypointList waypoints = {0};
  Obstacle obstacle = {0};
  bool is_read =
      waypoints_read(run->task.witness, &run->task, &arena, &waypoints, &run->diagnostics);
  Program *guided =
      is_read ? guide_instrument(run->compact, &waypoints, &validation->guess, &obstacle) : NULL;
  VECTOR_FREE(&waypoints);
  arena_free(&arena);
  if (!is_read) {
    RUN_LOCKED(run, run->error = EXIT_CODE_BAD_INPUT);
  } else if (!guided) {
    RUN_LOCKED(run, run->witness = WITNESS_UNSUPPORTED; run->witness_obstacle = obstacle);
  } else {
    search_guided(run, validation, guided);
  }
}
