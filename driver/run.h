// One run of the program: what was asked, and all that is known so far. The pipeline fills it in,
// and the main thread reports it as it stands when the run ends, for whatever reason.
#pragma once

#include "driver/assumptions/vacuity.h"
#include "driver/assumptions/wrapping.h"
#include "driver/input/task.h"
#include "driver/search/findings.h"
#include "driver/statistics.h"

#include <pthread.h>

typedef enum Stop {
  STOP_FINISHED,
  STOP_TIMEOUT,
  STOP_MEMORY,
  STOP_INTERRUPT,
} Stop;

typedef enum PropertyStatus {
  PROPERTY_STATUS_UNKNOWN,
  PROPERTY_STATUS_PROVED,
  PROPERTY_STATUS_VIOLATED,
  PROPERTY_STATUS_UNREACHABLE, // proved, because no execution gets there
} PropertyStatus;

typedef struct PropertyResult {
  PropertyStatus status;
  const struct Trace *trace; // of a violation; may be NULL
} PropertyResult;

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
  Stop stop;
  ExitCode error;   // EXIT_CODE_SUCCESSFUL for none; the message is in `diagnostics`
  bool has_printed; // what options_only_print() asks for
  const Program *checked;
  const Program *compact; // the same, or a form of it in which library calls share their models
  Findings findings;
  const struct Trace *trace;   // may be NULL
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
