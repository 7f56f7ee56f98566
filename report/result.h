// All that reports are written from. The driver fills it in; nothing here decides anything.
#pragma once

#include "ir/invariant.h"
#include "report/statistics.h"
#include "report/task.h"
#include "report/trace.h"

#include <stdio.h>

typedef enum Verdict {
  VERDICT_UNKNOWN,
  VERDICT_SUCCESSFUL,
  VERDICT_FAILED,
} Verdict;

typedef enum PropertyStatus {
  PROPERTY_STATUS_UNKNOWN,
  PROPERTY_STATUS_PROVED,
  PROPERTY_STATUS_VIOLATED,
  PROPERTY_STATUS_UNREACHABLE, // proved, because no execution gets there
} PropertyStatus;

typedef struct PropertyResult {
  PropertyStatus status;
  const Trace *trace; // of a violation; may be NULL
} PropertyResult;

// Why there is no verdict, and what the user can do about it.
typedef struct Reason {
  const char *kind; // as docs/json.md lists them
  const char *message;
  Location location;  // of the construct, if the message is about one
  const char *advice; // or NULL
} Reason;

typedef enum VacuityStatus {
  VACUITY_UNKNOWN,
  VACUITY_REFUTED, // a run gets to a property
  VACUITY_PROVED,
} VacuityStatus;

// Whether a proof is empty: true only because no execution gets to any property.
typedef struct Vacuity {
  VacuityStatus status;
  // If proved: what stops the executions, and its place if it has one.
  const char *cause;
  Location location;
} Vacuity;

typedef struct Result {
  const Task *task;
  const Program *checked;
  const Program *searched; // `checked`, or a form of it in which library calls share their models
  const Statistics *statistics;
  const PropertyResult *properties; // under --all-properties, one for each of `checked`
  const char *witness_status;       // if one was validated: "confirmed", "rejected" or "undecided"

  Verdict verdict;
  uint32_t k; // of the decision; without one, the last bound that has no violation
  const char *technique;
  const Program *program; // that the proof or the counterexample speaks of

  // FAILED
  uint32_t property;
  const Choices *choices;
  const Trace *trace; // may be NULL

  // SUCCESSFUL
  const InvariantList *invariants; // may be NULL
  PremiseList premises;            // in the order of kinds, and then of places
  Vacuity vacuity;

  // UNKNOWN
  Reason reason;
  const char *loop; // that goes on beyond k, or NULL
  Location loop_location;
} Result;
