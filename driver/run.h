// One run of the program: what was asked, and all that is known so far. The pipeline fills it in,
// and the main thread reports it as it stands when the run ends, for whatever reason.
#pragma once

#include "driver/input/task.h"
#include "prove/findings.h"
#include "report/result.h"

#include <pthread.h>

typedef enum RunStop {
  STOP_FINISHED,
  STOP_TIMEOUT,
  STOP_MEMORY,
  STOP_INTERRUPT,
} RunStop;

typedef enum WitnessStatus {
  WITNESS_NOT_REJECTED,
  WITNESS_REJECTED,
  WITNESS_UNSUPPORTED,
} WitnessStatus;

typedef struct Run {
  const Options *options;
  Arena arena; // the pipeline's
  Diagnostics diagnostics;
  Task task;

  // Guards all that follows. It is also held while an output file is put in place.
  pthread_mutex_t lock;
  RunStop stop;
  ExitCode error;   // EXIT_CODE_SUCCESSFUL for none; the message is in `diagnostics`
  bool has_printed; // what options_only_print() asks for
  const Program *checked;
  const Program *compact; // the same, or a form of it in which library calls share their models
  Findings findings;
  const Trace *trace;          // may be NULL
  PropertyResult *properties;  // under --all-properties, one for each of `checked`
  Vacuity vacuity;             // of a proof
  const PremiseList *wrapping; // of a proof, or NULL while any operation may wrap
  WitnessStatus witness;
  Obstacle witness_obstacle;
  bool evidence_is_written; // the witnesses and the harness
  Statistics statistics;
} Run;

// Runs a statement under the run's lock.
#define RUN_LOCKED(run, ...)                                                                       \
  do {                                                                                             \
    pthread_mutex_lock(&(run)->lock);                                                              \
    __VA_ARGS__;                                                                                   \
    pthread_mutex_unlock(&(run)->lock);                                                            \
  } while (0)
