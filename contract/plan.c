// Tries the strongest boxes first. If the prover cannot follow them, or they cost too much, it
// tries again with fewer relations, which give fewer and simpler lemmas.
#include "contract/plan.h"

#include "contract/search/sides.h"

enum {
  // For all passes with one choice of relations. A pass costs at least as much as the plain
  // intervals.
  SEARCH_BUDGET = 600000,
  PASSES_AT_LEAST = 4,
};

static bool prove_empty(Danger *danger, Prover prover) {
  return prover.prove &&
         prover.prove(prover.context, intervals_program(danger->forward), &danger->lemmas.always);
}

static void drop_cuts(Plan *plan) {
  danger_free(plan->danger);
  VECTOR_FREE(&plan->cuts);
  *plan = (Plan){.proof = plan->proof};
}

// Takes over `danger`.
static void try_cuts(Plan *plan, Danger *danger, Prover prover) {
  drop_cuts(plan);
  plan->danger = danger;
  plan->choices = choose_cuts(danger);
  for (size_t i = 0; i < danger->lookouts.count; i++) {
    Point point = danger->lookouts.items[i].point;
    if (plan->choices[i].reason == CUT_CHOSEN) {
      VECTOR_PUSH(&plan->cuts,
                  (Cut){point.function, point.block, point.position, plan->choices[i].condition});
    }
  }
  plan->cuts_are_proved =
      plan->cuts.count > 0 && prover.prove &&
      cuts_prove(intervals_program(danger->forward), &plan->cuts, &danger->lemmas, prover);
}

static Danger *search(const Intervals *plain, LinearList *relations, Deadline deadline) {
  return danger_find(plain, relations, &(Budget){SEARCH_BUDGET, deadline});
}

Plan plan_make(const Intervals *plain, const PlanOptions *options) {
  const Program *program = intervals_program(plain);
  Plan plan = {0};
  if (program->tracks_leaks || intervals_work(plain) * PASSES_AT_LEAST > SEARCH_BUDGET) {
    return plan;
  }
  LinearList *relations = sides_choose(plain, SIDES_OF_PROPERTIES);
  size_t first_count = sides_count(relations, program);
  Danger *danger = search(plain, relations, options->deadline);
  bool was_empty = danger && danger->is_empty;
  if (danger && !was_empty) {
    try_cuts(&plan, danger, options->prover);
    if (plan.cuts.count == 0 || plan.cuts_are_proved || !options->prover.prove) {
      return plan;
    }
  } else if (danger && prove_empty(danger, options->prover)) {
    plan.proof = danger;
    if (!options->always_cut) {
      return plan;
    }
  } else {
    danger_free(danger);
  }
  relations = sides_choose(plain, SIDES_OF_TRIP_COUNTS);
  if (!was_empty && sides_count(relations, program) == first_count) {
    sides_free(relations, program);
    return plan;
  }
  danger = search(plain, relations, options->deadline);
  if (danger) {
    try_cuts(&plan, danger, options->prover);
  }
  return plan;
}

void plan_free(Plan *plan) {
  drop_cuts(plan);
  danger_free(plan->proof);
  plan->proof = NULL;
}

Intervals *plan_intervals_with_trip_counts(const Intervals *plain, LinearList **relations,
                                           Deadline deadline) {
  *relations = NULL;
  if (intervals_work(plain) * PASSES_AT_LEAST > SEARCH_BUDGET) {
    return NULL;
  }
  *relations = sides_choose(plain, SIDES_OF_TRIP_COUNTS);
  return intervals_compute(intervals_program(plain), intervals_effects(plain),
                           &(IntervalOptions){.relations = *relations, .deadline = deadline});
}
