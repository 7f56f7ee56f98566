// Tseitin clauses, in the polarities that are needed. A gate's variable thus only implies the gate,
// which is why a solution is read off the inputs and simulated.
#include "backend/sat/cnf.h"

#include "backend/sat/cadical.h"
#include "backend/terms/term_map.h"
#include "support/memory.h"

enum {
  // A gate's state is its variable, above one flag for each polarity that has been queued.
  POLARITY_BITS = 2,
  POLL_INTERVAL = 4096,
  LONGEST_CONJUNCTION = 64,
  WORK_PER_DEFINITION = 1100,
};

struct Cnf {
  Circuit *circuit;
  Cadical *cadical;
  TermMap states;
  int variable_count;
  IndexList inputs;    // the gates that have a variable
  IndexList undefined; // literals whose variables still lack their clauses
  IndexList asserted;  // literals that still have to be made true
  IndexList groups;
  TermMap taken_constraints; // for each group in `groups`: how many, plus one
  IndexList conjuncts;
  VECTOR(int) clause;
};

Cnf *cnf_create(Circuit *circuit) {
  Cnf *cnf = memory_allocate(1, sizeof(Cnf));
  cnf->circuit = circuit;
  cnf->cadical = cadical_create();
  return cnf;
}

void cnf_free(Cnf *cnf) {
  if (!cnf) {
    return;
  }
  cadical_free(cnf->cadical);
  term_map_free(&cnf->states);
  VECTOR_FREE(&cnf->inputs);
  VECTOR_FREE(&cnf->undefined);
  VECTOR_FREE(&cnf->asserted);
  VECTOR_FREE(&cnf->groups);
  term_map_free(&cnf->taken_constraints);
  VECTOR_FREE(&cnf->conjuncts);
  VECTOR_FREE(&cnf->clause);
  free(cnf);
}

size_t cnf_variable_count(const Cnf *cnf) {
  return cnf->variable_count;
}

bool cnf_has_literal(const Cnf *cnf, Literal literal) {
  return term_map_get(&cnf->states, literal_gate(literal)) != 0;
}

bool cnf_has_group(const Cnf *cnf, uint32_t group) {
  return term_map_get(&cnf->taken_constraints, group) != 0;
}

void cnf_assert(Cnf *cnf, Literal literal) {
  VECTOR_PUSH(&cnf->asserted, literal);
}

static const Gate *gate_of(const Cnf *cnf, Literal literal) {
  return &cnf->circuit->gates.items[literal_gate(literal)];
}

// A DIMACS literal that implies `literal`.
static int request(Cnf *cnf, Literal literal) {
  uint32_t state = term_map_get(&cnf->states, literal_gate(literal));
  uint32_t polarity = 1U << literal_is_negated(literal);
  if (!(state & polarity)) {
    if (!state) {
      state = (uint32_t)++cnf->variable_count << POLARITY_BITS;
      if (gate_of(cnf, literal)->kind == GATE_INPUT) {
        VECTOR_PUSH(&cnf->inputs, literal_gate(literal));
      }
    }
    term_map_put(&cnf->states, literal_gate(literal), state | polarity);
    VECTOR_PUSH(&cnf->undefined, literal);
  }
  int variable = (int)(state >> POLARITY_BITS);
  return literal_is_negated(literal) ? -variable : variable;
}

// The clause "guard implies one of the literals". A guard of 0 always holds.
static void add_clause(Cnf *cnf, int guard, const Literal *literals, size_t count) {
  cnf->clause.count = 0;
  if (guard) {
    VECTOR_PUSH(&cnf->clause, -guard);
  }
  for (size_t i = 0; i < count; i++) {
    if (literals[i] == LITERAL_TRUE) {
      return;
    }
    if (literals[i] != LITERAL_FALSE) {
      VECTOR_PUSH(&cnf->clause, request(cnf, literals[i]));
    }
  }
  cadical_add_clause(cnf->cadical, cnf->clause.items, cnf->clause.count);
}

// Flattens a tree of conjunctions whose inner gates serve nothing else.
static void collect_conjuncts(Cnf *cnf, const Gate *root) {
  IndexList *conjuncts = &cnf->conjuncts;
  conjuncts->count = 0;
  VECTOR_PUSH(conjuncts, root->operands[0]);
  VECTOR_PUSH(conjuncts, root->operands[1]);
  for (size_t i = 0; i < conjuncts->count && conjuncts->count < LONGEST_CONJUNCTION;) {
    Literal literal = conjuncts->items[i];
    const Gate *gate = gate_of(cnf, literal);
    if (gate->kind == GATE_AND && !literal_is_negated(literal) && gate->uses == 1 &&
        !term_map_get(&cnf->states, literal_gate(literal))) {
      conjuncts->items[i] = gate->operands[0];
      VECTOR_PUSH(conjuncts, gate->operands[1]);
    } else {
      i++;
    }
  }
}

static void define_conjunction(Cnf *cnf, int guard, Literal literal) {
  collect_conjuncts(cnf, gate_of(cnf, literal));
  VECTOR_EACH(conjunct, &cnf->conjuncts) {
    if (literal_is_negated(literal)) {
      *conjunct = literal_not(*conjunct);
    } else if (guard) {
      add_clause(cnf, guard, conjunct, 1);
    } else {
      cnf_assert(cnf, *conjunct);
    }
  }
  if (literal_is_negated(literal)) {
    add_clause(cnf, guard, cnf->conjuncts.items, cnf->conjuncts.count);
  }
}

static void take_constraints(Cnf *cnf, uint32_t group) {
  const IndexList *constraints = &circuit_group(cnf->circuit, group)->constraints;
  for (size_t i = term_map_get(&cnf->taken_constraints, group); i <= constraints->count; i++) {
    cnf_assert(cnf, constraints->items[i - 1]);
    term_map_put(&cnf->taken_constraints, group, i + 1);
  }
}

static void reach_group(Cnf *cnf, uint32_t group) {
  if (!group || cnf_has_group(cnf, group)) {
    return;
  }
  VECTOR_PUSH(&cnf->groups, group);
  term_map_put(&cnf->taken_constraints, group, 1);
  take_constraints(cnf, group);
  VECTOR_EACH(companion, &circuit_group(cnf->circuit, group)->companions) {
    request(cnf, *companion);
  }
}

// Adds the clauses of "guard implies literal".
static void define(Cnf *cnf, int guard, Literal literal) {
  const Gate *gate = gate_of(cnf, literal);
  Literal negated = literal_is_negated(literal);
  Literal first = gate->operands[0];
  Literal second = gate->operands[1];
  Literal third = gate->operands[2];
  switch (gate->kind) {
  case GATE_INPUT:
    reach_group(cnf, first);
    break;
  case GATE_AND:
    define_conjunction(cnf, guard, literal);
    break;
  case GATE_XOR:
    for (Literal signs = 0; signs < 4; signs++) {
      Literal last = third ^ negated ^ (signs & 1) ^ (signs >> 1);
      add_clause(cnf, guard, (Literal[]){last, first ^ (signs & 1), second ^ (signs >> 1)}, 3);
    }
    break;
  case GATE_ITE:
    add_clause(cnf, guard, (Literal[]){literal_not(first), second ^ negated}, 2);
    add_clause(cnf, guard, (Literal[]){first, third ^ negated}, 2);
    break;
  default:
    add_clause(cnf, guard, (Literal[]){first ^ negated, second ^ negated}, 2);
    add_clause(cnf, guard, (Literal[]){first ^ negated, third ^ negated}, 2);
    add_clause(cnf, guard, (Literal[]){second ^ negated, third ^ negated}, 2);
    break;
  }
}

static void make_true(Cnf *cnf, Literal literal) {
  const Gate *gate = gate_of(cnf, literal);
  bool is_private = gate->uses < 2 && !term_map_get(&cnf->states, literal_gate(literal));
  if (gate->kind != GATE_INPUT && is_private) {
    define(cnf, 0, literal);
  } else {
    add_clause(cnf, 0, &literal, 1);
  }
}

// False if the deadline passed. What is left stays queued.
static bool emit_queued(Cnf *cnf, Deadline deadline) {
  for (unsigned step = 1; cnf->asserted.count > 0 || cnf->undefined.count > 0; step++) {
    deadline_charge(deadline, WORK_PER_DEFINITION);
    if (step % POLL_INTERVAL == 0 && deadline_passed(deadline)) {
      return false;
    }
    if (cnf->asserted.count > 0) {
      make_true(cnf, VECTOR_POP(&cnf->asserted));
    } else {
      Literal literal = VECTOR_POP(&cnf->undefined);
      define(cnf, request(cnf, literal), literal);
    }
  }
  return true;
}

SolverAnswer cnf_solve(Cnf *cnf, const Literal *assumptions, size_t count, Deadline deadline,
                       uint64_t *conflicts) {
  VECTOR_EACH(group, &cnf->groups) {
    take_constraints(cnf, *group);
  }
  for (size_t i = 0; i < count; i++) {
    request(cnf, assumptions[i]);
  }
  if (!emit_queued(cnf, deadline)) {
    return SOLVER_UNKNOWN;
  }
  for (size_t i = 0; i < count; i++) {
    cadical_assume(cnf->cadical, request(cnf, assumptions[i]));
  }
  return cadical_solve(cnf->cadical, deadline, conflicts);
}

void cnf_store_solution(Cnf *cnf, unsigned lane) {
  uint64_t mask = (uint64_t)1 << lane;
  VECTOR_EACH(gate, &cnf->inputs) {
    int variable = (int)(term_map_get(&cnf->states, *gate) >> POLARITY_BITS);
    uint64_t *lanes = &cnf->circuit->lanes.items[*gate];
    *lanes = cadical_value(cnf->cadical, variable) ? *lanes | mask : *lanes & ~mask;
  }
  circuit_simulate(cnf->circuit);
}
