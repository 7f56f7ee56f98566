// Finds the largest set of guesses that is inductive: assume them all, drop each one that a model
// breaks, and repeat until none does. Then the properties are checked under those that are left.
#include "symex/invariants.h"

#include "symex/invariants/obligations.h"
#include "symex/query.h"

enum {
  USUAL_CONFLICTS = 4000,
  // A property cannot be dropped, so it is worth more effort than a guess.
  PROPERTY_EFFORT = 8,
  // A polynomial that algebra cannot prove is seldom within the reach of the solver.
  NONLINEAR_THRIFT = 8,
  WORK_PER_CLAIM = 100, // that is evaluated in a model
};

typedef struct Prover {
  Obligations obligations;
  Solver *solver;
  SolverLimits limits;
  Map settled; // conjunctions that cannot hold
  bool has_dropped;
} Prover;

static TermStore *terms_of(const Prover *prover) {
  return prover->obligations.executor.terms;
}

static SolverAnswer ask_any(Prover *prover, const Query *query, uint64_t conflicts) {
  Executor *executor = &prover->obligations.executor;
  Term both = term_and(executor->terms, query_any(executor, query), query->condition);
  if (both == TERM_FALSE || map_get(&prover->settled, both)) {
    return SOLVER_UNSATISFIABLE;
  }
  SolverLimits limits = {prover->limits.deadline, conflicts};
  SolverAnswer answer = query_check(executor, prover->solver, query, limits);
  if (answer == SOLVER_UNSATISFIABLE && executor->objects.placed.count == 0) {
    map_put(&prover->settled, both, true);
  }
  return answer;
}

static SolverAnswer ask(Prover *prover, Arrival arrival, Term condition, uint64_t conflicts) {
  return ask_any(prover, &(Query){&arrival, 1, condition, LAYOUT_ANY}, conflicts);
}

static void drop(Prover *prover, const Claim *claim) {
  prover->has_dropped |= !prover->obligations.is_dropped[claim->guess];
  prover->obligations.is_dropped[claim->guess] = true;
}

static bool is_open(const Prover *prover, const Claim *claim) {
  return !prover->obligations.is_dropped[claim->guess];
}

static bool is_nonlinear(const Prover *prover, const Claim *claim) {
  return expression_is_nonlinear(prover->obligations.guesses->items[claim->guess].condition);
}

// One model often breaks guesses at many places.
static void drop_broken(Prover *prover) {
  const Obligations *obligations = &prover->obligations;
  deadline_charge(prover->limits.deadline, WORK_PER_CLAIM * obligations->claims.count);
  VECTOR_EACH(obligation, &obligations->list) {
    if (!solver_value(prover->solver, obligation->arrival.guard)) {
      continue;
    }
    for (uint32_t i = obligation->first; i < obligation->end; i++) {
      const Claim *claim = &obligations->claims.items[i];
      if (is_open(prover, claim) && !solver_value(prover->solver, claim->condition)) {
        drop(prover, claim);
      }
    }
  }
}

// Returns false if the linear claims are too hard to check together.
static bool check_together(Prover *prover, const Obligation *obligation) {
  for (;;) {
    Term all = TERM_TRUE;
    for (uint32_t i = obligation->first; i < obligation->end; i++) {
      const Claim *claim = &prover->obligations.claims.items[i];
      if (is_open(prover, claim) && !is_nonlinear(prover, claim)) {
        all = term_and(terms_of(prover), all, claim->condition);
      }
    }
    SolverAnswer answer =
        ask(prover, obligation->arrival, term_not(terms_of(prover), all), prover->limits.conflicts);
    if (answer != SOLVER_SATISFIABLE) {
      return answer == SOLVER_UNSATISFIABLE;
    }
    drop_broken(prover);
  }
}

static void check_alone(Prover *prover, const Obligation *obligation, const Claim *claim) {
  uint64_t conflicts =
      prover->limits.conflicts / (is_nonlinear(prover, claim) ? NONLINEAR_THRIFT : 1) + 1;
  SolverAnswer answer =
      ask(prover, obligation->arrival, term_not(terms_of(prover), claim->condition), conflicts);
  if (answer == SOLVER_SATISFIABLE) {
    drop_broken(prover);
  }
  if (answer != SOLVER_UNSATISFIABLE) {
    drop(prover, claim);
  }
}

// Hard claims wait until no easy one falls, since each fall changes what they may assume.
static void check_claims(Prover *prover) {
  const Obligations *obligations = &prover->obligations;
  IndexList hard = {0};
  for (uint32_t i = 0; i < obligations->list.count; i++) {
    VECTOR_PUSH(&hard, !check_together(prover, &obligations->list.items[i]));
  }
  bool is_stable = !prover->has_dropped;
  for (uint32_t i = 0; i < obligations->list.count && is_stable; i++) {
    const Obligation *obligation = &obligations->list.items[i];
    for (uint32_t j = obligation->first; j < obligation->end; j++) {
      const Claim *claim = &obligations->claims.items[j];
      if (is_open(prover, claim) && (hard.items[i] || is_nonlinear(prover, claim))) {
        check_alone(prover, obligation, claim);
      }
    }
  }
  VECTOR_FREE(&hard);
}

static SolverAnswer ask_for_violation(Prover *prover) {
  const ArrivalList *violations = &prover->obligations.violations;
  return ask_any(prover, &(Query){violations->items, violations->count, TERM_TRUE, LAYOUT_ANY},
                 prover->limits.conflicts);
}

static bool check_properties(Prover *prover) {
  const Obligations *obligations = &prover->obligations;
  uint64_t conflicts = prover->limits.conflicts;
  if (!obligations->executor.has_products) {
    SolverAnswer answer = ask_for_violation(prover);
    if (answer != SOLVER_UNKNOWN) {
      return answer == SOLVER_UNSATISFIABLE;
    }
  }
  VECTOR_EACH(violation, &obligations->violations) {
    if (ask(prover, *violation, TERM_TRUE, conflicts * PROPERTY_EFFORT) != SOLVER_UNSATISFIABLE) {
      return false;
    }
  }
  return true;
}

static bool find_fixed_point(Prover *prover, const ProofOptions *options) {
  do {
    if (!obligations_collect(&prover->obligations)) {
      return false;
    }
    // Each round has new terms, and the clauses of the old ones would slow down every model.
    if (prover->solver) {
      solver_free(prover->solver);
    }
    prover->solver = solver_create(terms_of(prover), options->solver);
    if (options->gives_up_early && ask_for_violation(prover) == SOLVER_SATISFIABLE) {
      return false;
    }
    prover->has_dropped = false;
    check_claims(prover);
    if (deadline_passed(prover->limits.deadline)) {
      return false;
    }
  } while (prover->has_dropped);
  return true;
}

bool invariants_prove(const Program *program, InvariantList *invariants,
                      const ProofOptions *options) {
  Prover prover = {
      .limits = {options->deadline, options->conflicts ? options->conflicts : USUAL_CONFLICTS}};
  obligations_initialise(&prover.obligations, program, invariants, options->depth,
                         options->deadline);
  prover.obligations.unrolls = options->unrolls;

  bool is_proved = find_fixed_point(&prover, options);
  for (size_t i = 0; i < invariants->count && is_proved; i++) {
    invariants->items[i].is_proved |= !prover.obligations.is_dropped[i];
  }
  is_proved = is_proved && check_properties(&prover);

  if (prover.solver) {
    solver_free(prover.solver);
  }
  map_free(&prover.settled);
  obligations_destroy(&prover.obligations);
  return is_proved;
}
