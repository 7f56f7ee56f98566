// Stands in for the functions through which the back end answers: queries and ranges.
#include "claims.h"
#include "wrap.h"

#include "backend/algebra/prover.h"
#include "backend/bisection/bisection.h"

// NOLINTBEGIN(cppcoreguidelines-avoid-non-const-global-variables): wrappers cannot pass them on
static _Thread_local Map stores;          // by solver
static _Thread_local const char *refuter; // of the current query, if not the engine
// NOLINTEND(cppcoreguidelines-avoid-non-const-global-variables)

enum {
  // Queries are few, so they are thinned out as if there were so many kinds.
  QUERY_VARIETIES = 4,
};

WRAP(solver_create, Solver *)(TermStore *store, SolverKind kind) {
  Solver *solver = REAL(solver_create)(store, kind);
  map_put_pointer(&stores, (uintptr_t)solver, store);
  return solver;
}

WRAP(prover_refutes, bool)
(TermStore *store, const Term *conditions, size_t count, ProverLimits limits, TermList *lemmas) {
  bool is_refuted = REAL(prover_refutes)(store, conditions, count, limits, lemmas);
  refuter = is_refuted ? "algebra" : NULL;
  return is_refuted;
}

WRAP(bisection_run, SolverAnswer)
(Bisection *bisection, uint64_t work, Deadline deadline, Model *model) {
  SolverAnswer answer = REAL(bisection_run)(bisection, work, deadline, model);
  refuter = answer == SOLVER_UNSATISFIABLE ? "bisection" : NULL;
  return answer;
}

// The engine's answers are asked again too, since they rest on the rewriting and on lemmas.
WRAP(solver_check, SolverAnswer)
(Solver *solver, const Term *conditions, size_t count, SolverLimits limits) {
  Mirror *mirror = mirror_of(map_get_pointer(&stores, (uintptr_t)solver));
  mirror->depth++;
  SolverAnswer answer = REAL(solver_check)(solver, conditions, count, limits);
  mirror->depth--;
  TermList images = {0};
  bool is_claim = answer == SOLVER_UNSATISFIABLE;
  for (size_t i = 0; is_claim && i < count; i++) {
    VECTOR_PUSH(&images, mirror_image(mirror, conditions[i]));
    is_claim = conditions[i] != TERM_FALSE;
  }
  if (is_claim) {
    claims_add(mirror, refuter ? refuter : "engine", VECTOR_LAST(&images) % QUERY_VARIETIES,
               images.items, count);
  }
  refuter = NULL;
  VECTOR_FREE(&images);
  return answer;
}

static Term lies_outside(Mirror *mirror, TermKind less, Term value, Bits low, Bits high) {
  unsigned width = term_width(mirror->plain, value);
  return mirror_apply(mirror, TERM_OR,
                      mirror_test(mirror, less, value, term_constant(mirror->plain, width, low)),
                      mirror_test(mirror, less, term_constant(mirror->plain, width, high), value));
}

WRAP(term_range, TermRange)(const TermStore *store, Term term) {
  TermRange range = REAL(term_range)(store, term);
  TermKind kind = term_kind(store, term);
  if (kind == TERM_CONSTANT || kind == TERM_VARIABLE || term_index_width(store, term) ||
      term_width(store, term) == 1 || !node_of(store, term)->envelope) {
    return range;
  }
  Mirror *mirror = mirror_of(store);
  if (mirror->depth == 0) {
    Term image = mirror_image(mirror, term);
    Term outside = mirror_apply(
        mirror, TERM_OR,
        lies_outside(mirror, TERM_UNSIGNED_LESS, image, range.unsigned_low, range.unsigned_high),
        lies_outside(mirror, TERM_SIGNED_LESS, image, range.signed_low, range.signed_high));
    claims_add(mirror, "range", kind, &outside, 1);
  }
  return range;
}

WRAP(term_store_free, void)(TermStore *store) {
  mirror_drop(store);
  REAL(term_store_free)(store);
}
