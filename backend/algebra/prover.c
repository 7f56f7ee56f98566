// A SAT solver proposes the cases, and each refutation rules out all that share its reasons.
#include "backend/algebra/prover.h"

#include "backend/algebra.h"
#include "backend/algebra/equations.h"

enum {
  SKELETON_CONFLICTS = 5000,
  STANDALONE_WORK = 30000000,
  WORK_PER_UNIT = 6, // of Skeleton.work
};

// From the cheapest method to the dearest.
static bool refute_case(Skeleton *skeleton, Reasons *conflict) {
  if (equations_refute(skeleton, NULL, conflict)) {
    return true;
  }
  Inequalities *inequalities = inequalities_create(skeleton);
  bool is_refuted = inequalities_refute(inequalities, conflict) ||
                    equations_refute(skeleton, inequalities, conflict);
  inequalities_free(inequalities);
  return is_refuted;
}

bool prover_refutes(TermStore *store, const Term *conditions, size_t count, ProverLimits limits,
                    TermList *lemmas) {
  Skeleton skeleton;
  skeleton_initialize(&skeleton, store);
  for (size_t i = 0; i < count; i++) {
    skeleton_assert(&skeleton, conditions[i]);
  }
  uint64_t conflicts = SKELETON_CONFLICTS;
  unsigned failures = 0;
  uint64_t charged = 0;
  SolverAnswer answer;
  while ((answer = skeleton_next_case(&skeleton, conditions, count, limits.deadline, &conflicts)) ==
             SOLVER_SATISFIABLE &&
         skeleton.work < limits.work && !deadline_passed(limits.deadline)) {
    Reasons conflict;
    bool is_refuted = refute_case(&skeleton, &conflict);
    deadline_charge(limits.deadline, WORK_PER_UNIT * (skeleton.work - charged));
    charged = skeleton.work;
    if (is_refuted) {
      VECTOR_PUSH(lemmas, skeleton_exclude(&skeleton, &conflict));
    } else if (++failures > limits.failures) {
      break;
    } else {
      // The newest fact is usually the property. Setting it aside forgoes the refutation, but
      // leads on to the other properties and their lemmas.
      conflict = reasons_of(0);
      skeleton_exclude(&skeleton, &conflict);
    }
  }
  skeleton_free(&skeleton);
  return answer == SOLVER_UNSATISFIABLE && failures == 0;
}

bool algebra_refutes(TermStore *store, const Term *conditions, size_t count, Deadline deadline) {
  TermList lemmas = {0};
  ProverLimits limits = {deadline, STANDALONE_WORK, 0};
  bool is_refuted = prover_refutes(store, conditions, count, limits, &lemmas);
  VECTOR_FREE(&lemmas);
  return is_refuted;
}
