// The audit of one program. It prints a line for each attempt, with tabs between the fields:
//
//   PROVER  probe|control|denial  OUTCOME  SECONDS  [FILE  TECHNIQUE]
//
// A probe is a control that finds out whether the prover applies. A finding has the file in which
// the program was saved, and the technique to run on it. The last line has the seconds in all.
#pragma once

#include "driver/run.h"

typedef struct AuditOptions {
  uint64_t seed;
  size_t count;          // of denials, at most
  double budget_seconds; // for one attempt, at least
  double total_seconds;  // after which no new denial is begun
  const char *prefix;    // of the paths of findings
} AuditOptions;

void audit_program(Run *run, const Program *checked, const AuditOptions *options);
