// The CaDiCaL back end. All queries share one circuit and are first tried on its simulated lanes.
// Then each gets an instance of its own, where its conditions are unit clauses and no other query's
// clauses are in the way. Only a long series of easy queries moves to a shared instance.
#include "backend/solving/engine.h"

#include "backend/sat/reads.h"
#include "support/memory.h"

#include <string.h>

enum {
  EAGER_READ_STEPS = 1024,
  // A query is easy if this many conflicts decide it.
  EASY_CONFLICTS = 300,
  SMALL_VALUE_CONFLICTS = 1500,
  // Sharing starts once easy queries have encoded the circuit this often, and that has taken time.
  SHARING_REPEATS = 6,
  SHARING_VARIABLES = 100000,
  // What a round of lemmas costs at least, so that a budget bounds the rounds too.
  CONFLICTS_PER_ROUND = 10,
  WORK_PER_SIMULATED_GATE = 2,
  WORK_PER_OPEN_READ = 200,
};

// Hard arithmetic often has solutions in small numbers, which are much easier to find.
static const struct {
  unsigned bits;
  bool is_signed;
} SMALL_VALUES[] = {{4, false}, {8, true}};

typedef struct SatEngine {
  Engine engine;
  Blaster blaster;
  IndexList roots; // the literals of the query
  unsigned lane;   // of the model
  unsigned solutions;

  // The instance of the last query, if that has not been answered.
  Cnf *own;
  IndexList own_roots;
  bool has_tried_small_values;

  Cnf *shared;
  size_t easy_variables; // in all instances of easy queries
} SatEngine;

typedef struct Query {
  const Term *conditions;
  size_t count;
  Deadline deadline;
  Model *model;
} Query;

static bool read_variable(void *context, Term variable, Bits *value) {
  const SatEngine *engine = context;
  return blaster_value(&engine->blaster, variable, engine->lane, value);
}

static bool lane_satisfies(SatEngine *engine, const Query *query, const Cnf *cnf, unsigned lane) {
  model_clear(query->model);
  query->model->read_variable = read_variable;
  query->model->engine = engine;
  engine->lane = lane;
  reads_fill_model(&engine->blaster, cnf, lane, query->model);
  return model_satisfies(query->model, query->conditions, query->count);
}

static bool simulation_satisfies(SatEngine *engine, const Query *query) {
  uint64_t lanes = UINT64_MAX;
  VECTOR_EACH(root, &engine->roots) {
    lanes &= circuit_lanes(&engine->blaster.circuit, *root);
  }
  return lanes && lane_satisfies(engine, query, NULL, __builtin_ctzll(lanes));
}

static SolverAnswer solve_on(SatEngine *engine, const Query *query, Cnf *cnf,
                             const IndexList *assumptions, uint64_t conflicts) {
  unsigned lane = FIRST_SOLUTION_LANE + engine->solutions % (LANE_COUNT - FIRST_SOLUTION_LANE);
  for (unsigned round = 0;; round++) {
    SolverAnswer answer =
        cnf_solve(cnf, assumptions->items, assumptions->count, query->deadline, &conflicts);
    if (answer != SOLVER_SATISFIABLE) {
      return answer;
    }
    cnf_store_solution(cnf, lane);
    deadline_charge(query->deadline, WORK_PER_SIMULATED_GATE * engine->blaster.circuit.gates.count +
                                         WORK_PER_OPEN_READ * engine->blaster.open_reads.count);
    if (lane_satisfies(engine, query, cnf, lane)) {
      engine->solutions++;
      return SOLVER_SATISFIABLE;
    }
    if (!reads_refine(&engine->blaster, cnf, lane, query->model, round, query->deadline) ||
        conflicts <= CONFLICTS_PER_ROUND) {
      return SOLVER_UNKNOWN;
    }
    conflicts -= CONFLICTS_PER_ROUND;
  }
}

// Lists literals that confine each wide variable of the instance to its low bits, where its range
// allows that.
static IndexList confine_variables(SatEngine *engine, unsigned bits, bool is_signed) {
  Blaster *blaster = &engine->blaster;
  IndexList literals = {0};
  VECTOR_EACH(variable, &blaster->variables) {
    Bus bus = blaster_bus(blaster, *variable);
    if (bus.width <= bits || !cnf_has_literal(engine->own, bus.bits[bits]) ||
        term_range(blaster->store, *variable).unsigned_low >> (bits - is_signed)) {
      continue;
    }
    Literal small[BITS_MAXIMUM_WIDTH];
    memcpy(small, bus.bits, bits * sizeof(Literal));
    bus_extend(small, is_signed, bits, bus.width);
    Literal is_small = bus_equal(&blaster->circuit, bus, (Bus){small, bus.width});
    if (!literal_is_constant(is_small)) {
      VECTOR_PUSH(&literals, is_small);
    }
  }
  return literals;
}

static bool has_small_solution(SatEngine *engine, const Query *query, uint64_t conflicts) {
  bool is_found = false;
  for (size_t i = 0; !is_found && i < ARRAY_LENGTH(SMALL_VALUES); i++) {
    IndexList small = confine_variables(engine, SMALL_VALUES[i].bits, SMALL_VALUES[i].is_signed);
    is_found = small.count > 0 &&
               solve_on(engine, query, engine->own, &small, conflicts) == SOLVER_SATISFIABLE;
    VECTOR_FREE(&small);
  }
  return is_found;
}

static uint64_t least(uint64_t left, uint64_t right) {
  return left < right ? left : right;
}

// Keeps the instance of an unanswered query if this one only adds conditions to it.
static void prepare_own_instance(SatEngine *engine) {
  IndexList *asserted = &engine->own_roots;
  if (!engine->own || asserted->count == 0 || asserted->count > engine->roots.count ||
      memcmp(asserted->items, engine->roots.items, asserted->count * sizeof(Literal)) != 0) {
    cnf_free(engine->own);
    engine->own = cnf_create(&engine->blaster.circuit);
    engine->has_tried_small_values = false;
    asserted->count = 0;
  }
  while (asserted->count < engine->roots.count) {
    VECTOR_PUSH(asserted, engine->roots.items[asserted->count]);
    cnf_assert(engine->own, VECTOR_LAST(asserted));
  }
}

static SolverAnswer search_own(SatEngine *engine, const Query *query, uint64_t budget) {
  const IndexList none = {0};
  if (!engine->has_tried_small_values) {
    uint64_t first = least(budget, EASY_CONFLICTS);
    SolverAnswer answer = solve_on(engine, query, engine->own, &none, first);
    budget -= first;
    if (answer != SOLVER_UNKNOWN) {
      engine->easy_variables += cnf_variable_count(engine->own);
    }
    if (answer != SOLVER_UNKNOWN || budget == 0 || deadline_passed(query->deadline)) {
      return answer;
    }
    if (has_small_solution(engine, query, least(budget / 4, SMALL_VALUE_CONFLICTS))) {
      return SOLVER_SATISFIABLE;
    }
    engine->has_tried_small_values = true;
  }
  return solve_on(engine, query, engine->own, &none, budget);
}

static SolverAnswer search_shared(SatEngine *engine, const Query *query) {
  if (!engine->shared) {
    engine->shared = cnf_create(&engine->blaster.circuit);
  }
  SolverAnswer answer = solve_on(engine, query, engine->shared, &engine->roots, EASY_CONFLICTS);
  if (answer == SOLVER_UNKNOWN) {
    cnf_free(engine->shared);
    engine->shared = NULL;
    engine->easy_variables = 0;
  }
  return answer;
}

static SolverAnswer search(SatEngine *engine, const Query *query, uint64_t budget) {
  if (engine->shared ||
      engine->easy_variables >
          SHARING_VARIABLES + SHARING_REPEATS * engine->blaster.circuit.gates.count) {
    SolverAnswer answer = search_shared(engine, query);
    if (answer != SOLVER_UNKNOWN) {
      return answer;
    }
  }
  prepare_own_instance(engine);
  SolverAnswer answer = search_own(engine, query, budget);
  if (answer != SOLVER_UNKNOWN) {
    cnf_free(engine->own);
    engine->own = NULL;
  }
  return answer;
}

static SolverAnswer check(Engine *base, const Term *conditions, size_t count, SolverLimits limits,
                          Model *model) {
  SatEngine *engine = (SatEngine *)base;
  engine->roots.count = 0;
  engine->blaster.unfold_credit = EAGER_READ_STEPS;
  for (size_t i = 0; i < count; i++) {
    if (!blaster_encode(&engine->blaster, conditions[i], limits.deadline)) {
      return SOLVER_UNKNOWN;
    }
    Literal root = blaster_bus(&engine->blaster, conditions[i]).bits[0];
    if (root == LITERAL_FALSE) {
      return SOLVER_UNSATISFIABLE;
    }
    if (root != LITERAL_TRUE) {
      VECTOR_PUSH(&engine->roots, root);
    }
  }
  Query query = {conditions, count, limits.deadline, model};
  if (simulation_satisfies(engine, &query)) {
    return SOLVER_SATISFIABLE;
  }
  return search(engine, &query, limits.conflicts ? limits.conflicts : UINT64_MAX);
}

static void free_engine(Engine *base) {
  SatEngine *engine = (SatEngine *)base;
  cnf_free(engine->shared);
  cnf_free(engine->own);
  blaster_free(&engine->blaster);
  VECTOR_FREE(&engine->own_roots);
  VECTOR_FREE(&engine->roots);
  free(engine);
}

Engine *sat_engine_create(TermStore *store) {
  SatEngine *engine = memory_allocate(1, sizeof(SatEngine));
  engine->engine = (Engine){check, free_engine};
  blaster_initialize(&engine->blaster, store);
  return &engine->engine;
}
