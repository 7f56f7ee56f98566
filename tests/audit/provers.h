// All that can say SUCCESSFUL, and how to run one of them alone on a budget.
#pragma once

#include "driver/run.h"

typedef struct AuditedProver {
  StrategyEntry entry;
  const char *technique; // for --only-technique: the one that it is, or is a step of
} AuditedProver;

typedef VECTOR(AuditedProver) ProverList;

typedef enum Outcome {
  OUTCOME_PROVED,
  OUTCOME_PROVED_EARLIER, // by a step that goes before it, and that is a prover of its own
  OUTCOME_REFUTED,
  OUTCOME_GAVE_UP,
  OUTCOME_OUT_OF_BUDGET,
  OUTCOME_BROKEN, // a crash or an internal error
} Outcome;

typedef struct Answer {
  Outcome outcome;
  double seconds;
} Answer;

// The techniques of the strategy table, all or those of --only-technique, and the steps of
// `bounded` that prove by themselves.
ProverList provers_list(const Options *options);
const char *outcome_name(Outcome outcome);

// Runs in a child process, which is ended after `seconds` of processor time.
Answer prover_ask(const AuditedProver *prover, Run *run, const Program *checked,
                  const Program *working, double seconds);
// Of this process and its finished children.
double provers_processor_seconds(void);
