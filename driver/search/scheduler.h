// Lets techniques take turns until one of them decides.
#pragma once

#include "driver/strategy.h"
#include "report/statistics.h"

#include <pthread.h>

typedef struct Schedule {
  const SearchOptions *options;
  const Program *checked;
  const Program *working;
  const StrategyEntry *entries;
  uint32_t chosen_entries; // a bit for each position
  uint32_t jobs;
  Work budget; // after which the search ends undecided, or 0 for never

  pthread_mutex_t *lock; // guards the two below
  Findings *findings;
  Statistics *statistics;
} Schedule;

typedef struct Scheduler Scheduler;

// Returns once the findings are final, all techniques have given up, or the budget is spent. From
// then on the findings do not change, and unfinished techniques stay paused.
Scheduler *scheduler_run(const Schedule *schedule);
bool scheduler_ran_out_of_work(const Scheduler *scheduler);
// Cancels the paused techniques and waits for them. A process that is about to end need not.
void scheduler_free(Scheduler *scheduler);
