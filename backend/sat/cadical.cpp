// The only file that sees CaDiCaL.
#include <cadical.hpp>

#include <algorithm>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <new>

extern "C" {
#include "backend/sat/cadical.h"
#include "support/memory.h"
}

// CaDiCaL shows few counters while it solves, so these prices go by the size of the instance.
enum {
  WORK_PER_SOLVE = 100000,
  WORK_PER_VARIABLE_AND_SOLVE = 130,
  WORK_PER_POLL = 300,
  VARIABLES_PER_WORK_AT_POLL = 8,
  WORK_PER_CONFLICT = 3000,
  WORK_PER_VARIABLE_AND_CONFLICT = 6,
  WORK_PER_LEARNT_LITERAL = 1200,
};

struct Cadical final : CaDiCaL::Terminator, CaDiCaL::Learner {
  CaDiCaL::Solver solver;
  Deadline deadline{};
  uint64_t conflicts = 0;
  Work variables = 0; // at the start of this solve

  bool terminate() override {
    return deadline_passed_after(deadline, WORK_PER_POLL + variables / VARIABLES_PER_WORK_AT_POLL);
  }

  // Each conflict offers one learnt clause.
  bool learning(int size) override {
    deadline_charge(deadline, WORK_PER_CONFLICT + WORK_PER_VARIABLE_AND_CONFLICT * variables +
                                  WORK_PER_LEARNT_LITERAL * static_cast<Work>(size));
    conflicts++;
    return false;
  }

  void learn(int /*literal*/) override {
  }
};

Cadical *cadical_create(void) {
  std::set_new_handler(memory_exhausted);
  auto *cadical = new Cadical;
  cadical->solver.set("quiet", 1);
  cadical->solver.set("profile", 0);
  cadical->solver.connect_terminator(cadical);
  cadical->solver.connect_learner(cadical);
  return cadical;
}

void cadical_free(Cadical *cadical) {
  delete cadical;
}

void cadical_add_clause(Cadical *cadical, const int *literals, size_t count) {
  for (size_t i = 0; i < count; i++) {
    cadical->solver.add(literals[i]);
  }
  cadical->solver.add(0);
}

void cadical_assume(Cadical *cadical, int literal) {
  cadical->solver.assume(literal);
}

SolverAnswer cadical_solve(Cadical *cadical, Deadline deadline, uint64_t *conflicts) {
  const int satisfiable = 10;
  const int unsatisfiable = 20;
  cadical->deadline = deadline;
  cadical->conflicts = 0;
  cadical->variables = static_cast<Work>(cadical->solver.active());
  deadline_charge(deadline, WORK_PER_SOLVE + WORK_PER_VARIABLE_AND_SOLVE * cadical->variables);
  cadical->solver.limit("conflicts", *conflicts < INT_MAX ? static_cast<int>(*conflicts) : -1);
  int status = cadical->solver.solve();
  *conflicts -= std::min(*conflicts, cadical->conflicts);
  if (status == satisfiable) {
    return SOLVER_SATISFIABLE;
  }
  return status == unsatisfiable ? SOLVER_UNSATISFIABLE : SOLVER_UNKNOWN;
}

bool cadical_value(Cadical *cadical, int variable) {
  return variable <= cadical->solver.vars() && cadical->solver.val(variable) > 0;
}
