// Each technique has a thread, but only the holders of the `jobs` batons run. A baton goes to the
// technique that has done the least work for its weight, so none starves, even beside one that
// overruns its turns. Turns start short, so that an easy program is decided by the first technique
// that can, and grow, so that a hard one is not slowed by cold caches. They are counted in work, so
// with one baton every run takes the same turns.
#include "driver/search/worker.h"

#include "driver/verdict.h"
#include "support/memory.h"
#include "support/resources.h"

enum {
  // For each unit of weight.
  SHORTEST_TURN = WORK_MILLISECONDS(1),
  LONGEST_TURN = WORK_MILLISECONDS(30),
};

static Work weighted_work(const Worker *worker) {
  return worker->counted / worker->entry->weight;
}

static Worker *most_deserving(Scheduler *scheduler) {
  Worker *best = NULL;
  for (size_t position = 0; position < scheduler->worker_count; position++) {
    Worker *worker = &scheduler->workers[position];
    bool is_ready = worker->state == WORKER_UNSTARTED || worker->state == WORKER_WAITING;
    if (is_ready && (!best || weighted_work(worker) < weighted_work(best))) {
      best = worker;
    }
  }
  return best;
}

static void begin_turn(Worker *worker) {
  Scheduler *scheduler = worker->scheduler;
  // A turn adds half of what the technique has had.
  Work unit = weighted_work(worker) / 2;
  unit = unit < SHORTEST_TURN ? SHORTEST_TURN : unit > LONGEST_TURN ? LONGEST_TURN : unit;
  worker->pacer.turn_end = worker->counted + unit * worker->entry->weight;
  worker->turn_start = resources_clock_seconds();
  scheduler->running_count++;
  scheduler->schedule.statistics->running_technique = worker->entry->name;
  bool is_first = worker->state == WORKER_UNSTARTED;
  worker->state = WORKER_RUNNING;
  if (is_first) {
    thread_start(&worker->thread);
  } else {
    pthread_cond_signal(&worker->turn_begins);
  }
}

static void end_turn(Worker *worker, WorkerState state) {
  Scheduler *scheduler = worker->scheduler;
  if (worker->state == WORKER_RUNNING) {
    double seconds = resources_clock_seconds() - worker->turn_start;
    Work work = worker->pacer.spent - worker->counted;
    scheduler->spent += work;
    worker->counted = worker->pacer.spent;
    statistics_add_turn(
        scheduler->schedule.statistics,
        (TechniqueRecord){worker->entry->name, seconds, (double)work / WORK_MILLISECONDS(1000)});
    scheduler->running_count--;
  }
  worker->state = state;
}

static void end_search(Scheduler *scheduler) {
  scheduler->is_over = true;
  scheduler->schedule.statistics->running_technique = NULL;
  for (size_t position = 0; position < scheduler->worker_count; position++) {
    scheduler->workers[position].pacer.turn_end = 0;
  }
  pthread_cond_signal(&scheduler->ends);
}

static void hand_out_batons(Scheduler *scheduler) {
  if (scheduler->is_over) {
    return;
  }
  if (scheduler->schedule.budget != 0 && scheduler->spent >= scheduler->schedule.budget) {
    scheduler->ran_out_of_work = most_deserving(scheduler) || scheduler->running_count > 0;
    end_search(scheduler);
    return;
  }
  while (scheduler->running_count < scheduler->schedule.jobs) {
    Worker *worker = most_deserving(scheduler);
    if (!worker) {
      break;
    }
    begin_turn(worker);
  }
  if (scheduler->running_count == 0) {
    end_search(scheduler);
  }
}

static void wait_for_next_turn(Worker *worker) {
  end_turn(worker, WORKER_WAITING);
  hand_out_batons(worker->scheduler);
  while (worker->state != WORKER_RUNNING && !worker->pacer.cancelled) {
    pthread_cond_wait(&worker->turn_begins, worker->scheduler->schedule.lock);
  }
}

static void yield(Pacer *pacer) {
  Worker *worker = (Worker *)pacer;
  pthread_mutex_lock(worker->scheduler->schedule.lock);
  wait_for_next_turn(worker);
  pthread_mutex_unlock(worker->scheduler->schedule.lock);
}

static Findings *open_findings(Search *search) {
  Scheduler *scheduler = search->worker->scheduler;
  pthread_mutex_lock(scheduler->schedule.lock);
  return scheduler->is_over ? NULL : scheduler->schedule.findings;
}

// If the findings are final, ends the search and returns only when the worker is cancelled.
static void close_findings(Search *search) {
  Scheduler *scheduler = search->worker->scheduler;
  const Findings *findings = scheduler->schedule.findings;
  if (!scheduler->is_over) {
    scheduler->schedule.statistics->bound = findings->k;
    if (verdict_is_final(findings) || findings->unsupported.exists) {
      end_search(scheduler);
      wait_for_next_turn(search->worker);
    }
  }
  pthread_mutex_unlock(scheduler->schedule.lock);
}

static void add_to_count(Search *search, const char *name, uint64_t amount) {
  statistics_count(search->worker->scheduler->schedule.statistics, name, amount);
}

static const SearchHost host = {open_findings, close_findings, add_to_count};

static void run_technique(void *context) {
  Worker *worker = context;
  worker->entry->run(&worker->search);
  pthread_mutex_lock(worker->scheduler->schedule.lock);
  end_turn(worker, WORKER_FINISHED);
  hand_out_batons(worker->scheduler);
  pthread_mutex_unlock(worker->scheduler->schedule.lock);
}

static void add_worker(Scheduler *scheduler, const StrategyEntry *entry) {
  const Schedule *schedule = &scheduler->schedule;
  Worker *worker = &scheduler->workers[scheduler->worker_count++];
  worker->pacer.yield = yield;
  worker->scheduler = scheduler;
  worker->entry = entry;
  worker->search = (Search){.options = schedule->options,
                            .checked = schedule->checked,
                            .working = schedule->working,
                            .deadline = {.pacer = &worker->pacer},
                            .host = &host,
                            .worker = worker};
  worker->thread = (Thread){.name = entry->name, run_technique, worker};
  pthread_cond_init(&worker->turn_begins, NULL);
}

Scheduler *scheduler_run(const Schedule *schedule) {
  Scheduler *scheduler = memory_allocate(1, sizeof(Scheduler));
  scheduler->schedule = *schedule;
  pthread_cond_init(&scheduler->ends, NULL);
  for (size_t position = 0; position < STRATEGY_MAXIMUM_ENTRIES; position++) {
    if (schedule->chosen_entries >> position & 1) {
      add_worker(scheduler, &schedule->entries[position]);
    }
  }
  pthread_mutex_lock(schedule->lock);
  hand_out_batons(scheduler);
  while (!scheduler->is_over) {
    pthread_cond_wait(&scheduler->ends, schedule->lock);
  }
  pthread_mutex_unlock(schedule->lock);
  return scheduler;
}

bool scheduler_ran_out_of_work(const Scheduler *scheduler) {
  return scheduler->ran_out_of_work;
}

void scheduler_free(Scheduler *scheduler) {
  for (size_t position = 0; position < scheduler->worker_count; position++) {
    Worker *worker = &scheduler->workers[position];
    pthread_mutex_lock(scheduler->schedule.lock);
    bool was_started = worker->state != WORKER_UNSTARTED;
    worker->pacer.cancelled = true;
    pthread_cond_signal(&worker->turn_begins);
    pthread_mutex_unlock(scheduler->schedule.lock);
    if (was_started) {
      thread_join(&worker->thread);
    }
    pthread_cond_destroy(&worker->turn_begins);
  }
  pthread_cond_destroy(&scheduler->ends);
  free(scheduler);
}
