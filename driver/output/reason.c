// Of several reasons, names the one that a user has to remove first.
#include "driver/output/reason.h"

#include "support/resources.h"

static const char *advice_for_bound(const Options *options) {
  if (options->loop_bounds.count > 0) {
    return "raise the bounds of --unwindset, or leave it out";
  }
  switch (options->strategy) {
  case STRATEGY_UNWIND:
    return "raise --unwind, or leave it out: the default strategy needs no bound";
  case STRATEGY_INCREMENTAL:
  case STRATEGY_K_INDUCTION:
    return "raise --max-k, or use the default strategy, which can also prove unbounded loops";
  case STRATEGY_DEFAULT:
    break;
  }
  return "raise --max-k, or leave it out";
}

static const char *advice_for_limit(const Run *run, Arena *arena, const char *first) {
  const char *other = run->options->strategy != STRATEGY_DEFAULT
                          ? "use the default strategy, which has more techniques"
                          : "narrow the inputs with __VERIFIER_assume";
  return arena_format(arena, "%s, or %s", first, other);
}

static Reason reason_for_stop(const Run *run, Arena *arena) {
  const Statistics *statistics = &run->statistics;
  const char *stage =
      statistics->stage_count ? statistics->stages[statistics->stage_count - 1].name : "start";
  double seconds = resources_clock_seconds() - statistics->start;
  if (run->stop == STOP_MEMORY) {
    return (Reason){"memory",
                    arena_format(arena, "out of memory at %.0f MB, in the %s stage",
                                 resources_megabytes(resources_peak_bytes()), stage),
                    .advice = advice_for_limit(run, arena, "allow more memory")};
  }
  bool is_timeout = run->stop == STOP_TIMEOUT;
  return (Reason){is_timeout ? "timeout" : "interrupted",
                  arena_format(arena, "%s after %.1f s, in the %s stage",
                               is_timeout ? "out of time" : "interrupted", seconds, stage),
                  .advice = advice_for_limit(run, arena, "allow more time")};
}

static Reason reason_for_witness(const Run *run, Arena *arena) {
  if (run->witness == WITNESS_REJECTED) {
    return (Reason){"witness-rejected",
                    .message = "no execution that follows the witness violates its target",
                    .advice = "run without --validate-witness for a verdict on the program"};
  }
  return (Reason){"witness-unsupported",
                  arena_format(arena, "cannot follow the witness: %s", run->witness_obstacle.name),
                  .location = run->witness_obstacle.location};
}

Reason reason_for_unknown(const Run *run, Arena *arena) {
  const Findings *findings = &run->findings;
  if (run->witness != WITNESS_NOT_REJECTED) {
    return reason_for_witness(run, arena);
  }
  if (findings->invalid_access.exists) {
    return (Reason){
        "invalid-access", "an execution makes an invalid memory access, which is not being checked",
        findings->invalid_access.location, "run with the default checks to see that execution"};
  }
  if (findings->unsupported.exists) {
    return (Reason){
        "unsupported",
        arena_format(arena, "%s can be reached, and is not modelled", findings->unsupported.name),
        findings->unsupported.location, "replace it with a model in plain C"};
  }
  if (run->stop != STOP_FINISHED) {
    return reason_for_stop(run, arena);
  }
  if (run->task.specification.unsupported) {
    return (Reason){"unsupported-property",
                    arena_format(arena, "the property '%s' is not supported",
                                 run->task.specification.unsupported),
                    .advice = "check unreach-call, no-overflow, valid-memsafety or "
                              "valid-memcleanup"};
  }
  if (findings->endless_replay.exists) {
    return (Reason){"replay-limit", "a counterexample needs too much memory or stack to replay",
                    findings->endless_replay.location, "narrow the inputs with __VERIFIER_assume"};
  }
  if (findings->loop.exists) {
    return (Reason){"bound", "the bound is too small", .advice = advice_for_bound(run->options)};
  }
  return (Reason){"gave-up", "no technique could decide",
                  .advice = "use the default strategy with all its techniques"};
}
