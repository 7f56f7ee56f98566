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

struct Cadical final : CaDiCaL::Terminator, CaDiCaL::Learner {
  CaDiCaL::Solver solver;
  Deadline deadline{};
  uint64_t conflicts = 0;

  bool terminate() override {
    return deadline_passed(deadline);
  }

  // Each conflict offers one learnt clause.
  bool learning(int /*size*/) override {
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
