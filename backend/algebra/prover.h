// Word-level reasoning: goes through the cases of a query and refutes each by algebra.
#pragma once

#include "backend/term.h"
#include "support/deadline.h"

typedef struct ProverLimits {
  Deadline deadline;
  uint64_t work;     // about 200,000 to the millisecond
  unsigned failures; // how many cases may stay unrefuted before it stops
} ProverLimits;

// True only if the conditions cannot all hold. Otherwise `lemmas` gains conditions that always hold
// and that spare a solver the cases that were refuted.
bool prover_refutes(TermStore *store, const Term *conditions, size_t count, ProverLimits limits,
                    TermList *lemmas);
