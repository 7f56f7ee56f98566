// Most witnesses fix all inputs, so one concrete run comes before the strategy.
#include "driver/witness/validation/validation.h"

#include "driver/search/search.h"
#include "driver/witness/validation/guide.h"
#include "ir/concrete/replay.h"

static const double guess_seconds = 5;

static bool try_guess(Run *run, const Program *guided, const Choices *guess) {
  ReplayResult replay =
      replay_run(guided, guess, NULL, NULL, deadline_within((Deadline){0}, guess_seconds));
  if (replay.end == REPLAY_VIOLATED) {
    RUN_LOCKED(run, run->findings = (Findings){.is_violated = true,
                                               .technique = "witness",
                                               .program = guided,
                                               .choices = *guess,
                                               .property = replay.property});
  }
  return replay.end == REPLAY_VIOLATED;
}

static void search_guided(Run *run, const Program *guided) {
  Findings findings = {0};
  Schedule schedule = search_schedule(run, guided, search_make_working_program(run, guided));
  schedule.findings = &findings;
  scheduler_run(&schedule);
  if (findings.is_proved) {
    RUN_LOCKED(run, run->witness = WITNESS_REJECTED);
  } else {
    RUN_LOCKED(run, run->findings = findings);
  }
}

void validation_search(Run *run) {
  Arena arena = {0};
  WaypointList waypoints = {0};
  Choices guess = {0};
  Obstacle obstacle = {0};
  bool is_read = waypoints_read(run->options->witness_to_validate, &run->task, &arena, &waypoints,
                                &run->diagnostics);
  Program *guided = is_read ? guide_instrument(run->checked, &waypoints, &guess, &obstacle) : NULL;
  VECTOR_FREE(&waypoints);
  arena_free(&arena);
  if (!is_read) {
    RUN_LOCKED(run, run->error = EXIT_CODE_BAD_INPUT);
  } else if (!guided) {
    RUN_LOCKED(run, run->witness = WITNESS_UNSUPPORTED; run->witness_obstacle = obstacle);
  } else if (!try_guess(run, guided, &guess)) {
    search_guided(run, guided);
  }
}
