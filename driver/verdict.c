// The one place where the verdict is computed.
#include "driver/verdict.h"

#include "driver/assumptions/assumptions.h"
#include "driver/output/reason.h"

Verdict verdict_of(const Findings *findings) {
  if (findings->is_violated) {
    return VERDICT_FAILED;
  }
  return findings->is_proved ? VERDICT_SUCCESSFUL : VERDICT_UNKNOWN;
}

bool verdict_is_final(const Findings *findings) {
  return verdict_of(findings) != VERDICT_UNKNOWN || findings->failed_replay.exists;
}

static const char *witness_status(const Run *run) {
  if (verdict_of(&run->findings) == VERDICT_FAILED) {
    return "confirmed";
  }
  return run->witness == WITNESS_REJECTED ? "rejected" : "undecided";
}

Result verdict_result(const Run *run, Arena *arena) {
  const Findings *findings = &run->findings;
  Result result = {.task = &run->task,
                   .checked = run->checked,
                   .searched = run->compact,
                   .statistics = &run->statistics,
                   .properties = run->properties,
                   .witness_status = run->task.witness ? witness_status(run) : NULL,
                   .verdict = verdict_of(findings),
                   .k = findings->k,
                   .technique = findings->technique,
                   .program = findings->program,
                   .property = findings->property,
                   .choices = &findings->choices,
                   .trace = run->trace,
                   .invariants = findings->invariants,
                   .vacuity = run->vacuity,
                   .loop = findings->loop.exists ? findings->loop.name : NULL,
                   .loop_location = findings->loop.location};
  if (result.verdict == VERDICT_SUCCESSFUL) {
    result.premises = assumptions_list(run);
  } else if (result.verdict == VERDICT_UNKNOWN) {
    result.reason = reason_for_unknown(run, arena);
  }
  return result;
}
