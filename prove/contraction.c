// Connects the analyses and the contractors to the prover and to the reports.
#include "prove/contraction.h"

#include "analysis/intervals/claims.h"
#include "analysis/intervals/prune.h"
#include "analysis/slice/slice.h"
#include "contract/outside.h"
#include "contract/search/sides.h"
#include "prove/deepening.h"
#include "support/memory.h"
#include "symex/invariants.h"

enum {
  OUTSIDE_BOUND = 8,
  MOST_WORK_TO_SLICE_AGAIN = 1000000,
};

// Backstops: the prover has a budget of its own, in conflicts.
static const Work PROOF_WORK = WORK_MILLISECONDS(1000);
static const Work DUMP_PROOF_WORK = WORK_MILLISECONDS(10000);
static const Work OUTSIDE_WORK = WORK_MILLISECONDS(30);

Analysis contraction_analyse(const Program *program, Deadline deadline) {
  Effects *effects = effects_compute(program);
  IntervalOptions options = {.deadline = deadline};
  return (Analysis){effects, intervals_compute(program, effects, &options)};
}

void contraction_free_analysis(Analysis *analysis) {
  intervals_free(analysis->intervals);
  effects_free(analysis->effects);
}

Program *contraction_prune(const Analysis *analysis, const SearchOptions *options) {
  Program *pruned = analysis->intervals ? prune_program(analysis->intervals) : NULL;
  if (pruned && intervals_work(analysis->intervals) < MOST_WORK_TO_SLICE_AGAIN) {
    slice_program(pruned, options->validate_passes);
  }
  return pruned;
}

typedef struct ProofLimits {
  ProofOptions options;
  Work work; // for each proof
} ProofLimits;

static bool prove(void *context, const Program *program, InvariantList *guesses) {
  const ProofLimits *limits = context;
  ProofOptions options = limits->options;
  options.deadline = deadline_within(options.deadline, limits->work);
  return invariants_prove(program, guesses, &options);
}

Plan contraction_plan(const Analysis *analysis, const SearchOptions *options, Deadline deadline,
                      bool for_dump) {
  if (!analysis->intervals) {
    return (Plan){0};
  }
  Pacer own = {0};
  deadline.pacer = deadline.pacer ? deadline.pacer : &own;
  ProofLimits limits = {{.solver = options->proof_solver, .deadline = deadline},
                        for_dump ? DUMP_PROOF_WORK : PROOF_WORK};
  return plan_make(analysis->intervals, &(PlanOptions){{prove, &limits}, deadline, for_dump});
}

// Bounds that the user gives mean just what they say, so the program is left as it is.
static bool has_fixed_bounds(const SearchOptions *options) {
  return options->unwind || options->loop_bound_count > 0;
}

static bool may_contract(const SearchOptions *options) {
  return options->contract && !options->check_invariants && !has_fixed_bounds(options);
}

// A report keeps the invariants for good.
typedef struct Evidence {
  Arena arena;
  InvariantList invariants;
} Evidence;

static void report_interval_proof(Search *search, const Intervals *intervals) {
  Evidence *evidence = memory_allocate(1, sizeof(*evidence));
  conditions_add_invariants(&evidence->arena, intervals, true, &evidence->invariants);
  search_report_proof(search, "intervals", 0, intervals_program(intervals), &evidence->invariants);
}

static void report_backward_proof(Search *search, const Program *program, const Danger *proof) {
  Evidence *evidence = memory_allocate(1, sizeof(*evidence));
  VECTOR_EACH(lemma, &proof->lemmas.always) {
    if (lemma->is_proved) {
      Invariant invariant = *lemma;
      invariant.condition = cuts_copy_condition(&evidence->arena, lemma->condition);
      VECTOR_PUSH(&evidence->invariants, invariant);
    }
  }
  search_report_proof(search, "contraction", 0, program, &evidence->invariants);
}

// Nothing is removed and nothing is cut. A claim that is wrong gives a counterexample that does not
// replay, and so an internal error.
static const Program *assert_claims(const Search *search, const Intervals *intervals) {
  Plan plan = {0};
  if (search->options->contract) {
    plan = plan_make(intervals, &(PlanOptions){.deadline = search->deadline});
  }
  Arena arena = {0};
  Lemmas claims = plan.danger ? danger_claims(plan.danger) : (Lemmas){0};
  conditions_add_invariants(&arena, intervals, false, &claims.always);
  const Program *program = cuts_assert_lemmas(search->working, &plan.cuts, &claims);
  lemmas_free(&claims);
  plan_free(&plan);
  arena_free(&arena);

  Analysis analysis = contraction_analyse(program, search->deadline);
  program = analysis.intervals ? claims_assert(analysis.intervals) : program;
  contraction_free_analysis(&analysis);
  return program;
}

const Program *contraction_simplify(Search *search) {
  const Program *program = search->working;
  if (has_fixed_bounds(search->options) && !search->options->check_invariants) {
    return program;
  }
  Analysis analysis = contraction_analyse(program, search->deadline);
  if (analysis.intervals && search->options->check_invariants) {
    program = assert_claims(search, analysis.intervals);
  } else if (analysis.intervals && !program->tracks_leaks &&
             intervals_are_safe(analysis.intervals)) {
    report_interval_proof(search, analysis.intervals);
    program = NULL;
  } else {
    search_charge_pass(search, program);
    const Program *pruned = contraction_prune(&analysis, search->options);
    program = pruned ? pruned : program;
  }
  contraction_free_analysis(&analysis);
  return program;
}

const Program *contraction_cut(Search *search, const Program *program) {
  if (!may_contract(search->options) || program->tracks_leaks) {
    return program;
  }
  Analysis analysis = contraction_analyse(program, search->deadline);
  Plan plan = contraction_plan(&analysis, search->options, search->deadline, false);
  if (plan.proof) {
    report_backward_proof(search, program, plan.proof);
    program = NULL;
  } else if (plan.cuts_are_proved) {
    search_report_count(search, "cuts", plan.cuts.count);
    program = cuts_apply(program, &plan.cuts);
  } else if (plan.cuts.count > 0) {
    search_report_count(search, "dropped_cuts", plan.cuts.count);
  }
  plan_free(&plan);
  contraction_free_analysis(&analysis);
  return program;
}

bool contraction_search_outside(Search *search, const Program *program) {
  if (!may_contract(search->options) || program->tracks_leaks) {
    return false;
  }
  Search brief = *search;
  brief.deadline = deadline_within(search->deadline, OUTSIDE_WORK);
  Analysis analysis = contraction_analyse(program, brief.deadline);
  Program *outside = analysis.intervals ? outside_program(analysis.intervals) : NULL;
  contraction_free_analysis(&analysis);
  if (!outside) {
    return false;
  }
  BoundedTask task = {.technique = "outer-contractor",
                      .program = outside,
                      .replayed_on = search->checked,
                      .lacks_executions = true,
                      .adds_executions = true,
                      .maximum_k = OUTSIDE_BOUND};
  if (deepening_search(&brief, &task)) {
    return true;
  }
  program_free(outside);
  return false;
}

void contraction_add_invariants(const Program *program, bool guesses, Deadline deadline,
                                Arena *arena, InvariantList *invariants) {
  Analysis analysis = contraction_analyse(program, deadline);
  if (analysis.intervals) {
    conditions_add_invariants(arena, analysis.intervals, true, invariants);
  }
  if (analysis.intervals && guesses) {
    LinearList *relations = NULL;
    Intervals *tighter = plan_intervals_with_trip_counts(analysis.intervals, &relations, deadline);
    if (tighter && sides_count(relations, program) > 0) {
      conditions_add_invariants(arena, tighter, false, invariants);
    }
    intervals_free(tighter);
    sides_free(relations, program);
  }
  contraction_free_analysis(&analysis);
}
