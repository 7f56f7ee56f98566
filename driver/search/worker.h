// The scheduler's state.
#pragma once

#include "driver/process/thread.h"
#include "driver/search/scheduler.h"

typedef enum WorkerState {
  WORKER_UNSTARTED,
  WORKER_RUNNING, // holds one of the batons
  WORKER_WAITING,
  WORKER_FINISHED,
} WorkerState;

typedef struct Worker {
  Pacer pacer; // first, so that a Pacer leads back to its Worker
  Scheduler *scheduler;
  const StrategyEntry *entry;
  Search search;
  Thread thread;
  pthread_cond_t turn_begins;
  WorkerState state;
  double turn_start;
  double used_seconds;
} Worker;

struct Scheduler {
  Schedule schedule;
  Worker workers[STRATEGY_MAXIMUM_ENTRIES];
  size_t worker_count;
  size_t running_count;
  bool is_over;
  bool ran_out_of_time;
  pthread_cond_t ends;
};
