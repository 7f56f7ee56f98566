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
  Work counted;      // in the turns that have ended
  double turn_start; // by the clock, only for --stats
} Worker;

struct Scheduler {
  Schedule schedule;
  Worker workers[STRATEGY_MAXIMUM_ENTRIES];
  size_t worker_count;
  size_t running_count;
  Work spent;
  bool is_over;
  bool ran_out_of_work;
  pthread_cond_t ends;
};
