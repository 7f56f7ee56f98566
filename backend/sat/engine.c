// The CaDiCaL back end. A query is tried on the simulated lanes, then briefly on an instance that
// all queries share, and then on one of its own, where its conditions are unit clauses and nothing
// else is in the way.
#include "backend/solving/engine.h"
#include "backend/sat/reads.h"
#include "support/memory.h"

#include <string.h>

enum {
  EAGER_READ_STEPS = 1024,
  FIRST_CONFLICTS = 200,
  SHARED_CONFLICTS = 1000,
  // A shared instance with more variables is not kept beside a dedicated one.
  LARGE_INSTANCE = 20000,
  // What a round of lemmas costs at least, so that a budget bounds the rounds too.
  CONFLICTS_PER_ROUND = 10,
  SMALL_VALUE_CONFLICTS = 1500,
};

// Hard arithmetic often has solutions in small numbers, which are much easier to find.
static const struct {
  unsigned bits;
  bool is_signed;
} SMALL_VALUES[] = {{4, false}, {8, true}};

typedef struct SatEngine {
  Engine engine;
  Blaster blaster;
  Cnf *shared;
  Cnf *dedicated;            // to the last hard query, if that has not been answered
  IndexList dedicated_roots; // the literals of that query
  IndexList roots;
  unsigned lane; // of the model
  unsigned solutions;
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

static SolverAnswer solve_on(SatEngine *engine, const Query *query, Cnf *cnf, uint64_t conflicts) {
  size_t assumed = cnf == engine->shared ? engine->roots.count : 0;
  unsigned lane = FIRST_SOLUTION_LANE + engine->solutions % (LANE_COUNT - FIRST_SOLUTION_LANE);
  for (unsigned round = 0;; round++) {
    SolverAnswer answer = cnf_solve(cnf, engine->roots.items, assumed, query->deadline, &conflicts);
    if (answer != SOLVER_SATISFIABLE) {
      return answer;
    }
    cnf_store_solution(cnf, lane);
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

// Adds the roots that confine each wide variable to its low bits, where its range allows that.
static void confine_variables(SatEngine *engine, unsigned bits, bool is_signed) {
  Blaster *blaster = &engine->blaster;
  VECTOR_EACH(variable, &blaster->variables) {
    Bus bus = blaster_bus(blaster, *variable);
    if (bus.width <= bits ||
        term_range(blaster->store, *variable).unsigned_low >> (bits - is_signed)) {
      continue;
    }
    Literal small[BITS_MAXIMUM_WIDTH];
    memcpy(small, bus.bits, bits * sizeof(Literal));
    bus_extend(small, is_signed, bits, bus.width);
    Literal is_small = bus_equal(&blaster->circuit, bus, (Bus){small, bus.width});
    if (!literal_is_constant(is_small)) {
      VECTOR_PUSH(&engine->roots, is_small);
    }
  }
}

static bool has_small_solution(SatEngine *engine, const Query *query, uint64_t conflicts) {
  size_t count = engine->roots.count;
  bool is_found = false;
  for (size_t i = 0; !is_found && i < ARRAY_LENGTH(SMALL_VALUES); i++) {
    confine_variables(engine, SMALL_VALUES[i].bits, SMALL_VALUES[i].is_signed);
    is_found = engine->roots.count > count &&
               solve_on(engine, query, engine->shared, conflicts) == SOLVER_SATISFIABLE;
    engine->roots.count = count;
  }
  return is_found;
}

static bool resumes_dedicated(const SatEngine *engine) {
  return engine->dedicated && engine->dedicated_roots.count == engine->roots.count &&
         memcmp(engine->dedicated_roots.items, engine->roots.items,
                engine->roots.count * sizeof(Literal)) == 0;
}

static void dedicate_instance(SatEngine *engine) {
  if (engine->shared && cnf_variable_count(engine->shared) > LARGE_INSTANCE) {
    cnf_free(engine->shared);
    engine->shared = NULL;
  }
  cnf_free(engine->dedicated);
  engine->dedicated = cnf_create(&engine->blaster.circuit);
  engine->dedicated_roots.count = 0;
  VECTOR_EACH(root, &engine->roots) {
    VECTOR_PUSH(&engine->dedicated_roots, *root);
    cnf_assert(engine->dedicated, *root);
  }
}

static uint64_t take_conflicts(uint64_t *budget, uint64_t wanted) {
  uint64_t taken = *budget < wanted ? *budget : wanted;
  *budget -= taken;
  return taken;
}

static SolverAnswer search_shared(SatEngine *engine, const Query *query, uint64_t *budget) {
  if (!engine->shared) {
    engine->shared = cnf_create(&engine->blaster.circuit);
  }
  SolverAnswer answer =
      solve_on(engine, query, engine->shared, take_conflicts(budget, FIRST_CONFLICTS));
  if (answer != SOLVER_UNKNOWN || *budget == 0 || deadline_passed(query->deadline)) {
    return answer;
  }
  if (has_small_solution(engine, query,
                         *budget / 4 < SMALL_VALUE_CONFLICTS ? *budget / 4
                                                             : SMALL_VALUE_CONFLICTS)) {
    return SOLVER_SATISFIABLE;
  }
  // A budget that would leave little for a second instance is all spent on this one.
  uint64_t wanted = *budget <= 2 * SHARED_CONFLICTS ? *budget : SHARED_CONFLICTS;
  return solve_on(engine, query, engine->shared, take_conflicts(budget, wanted));
}

static SolverAnswer search(SatEngine *engine, const Query *query, uint64_t budget) {
  if (!resumes_dedicated(engine)) {
    SolverAnswer answer = search_shared(engine, query, &budget);
    if (answer != SOLVER_UNKNOWN || budget == 0 || deadline_passed(query->deadline)) {
      return answer;
    }
    dedicate_instance(engine);
  }
  SolverAnswer answer = solve_on(engine, query, engine->dedicated, budget);
  if (answer != SOLVER_UNKNOWN) {
    cnf_free(engine->dedicated);
    engine->dedicated = NULL;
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
  cnf_free(engine->dedicated);
  blaster_free(&engine->blaster);
  VECTOR_FREE(&engine->dedicated_roots);
  VECTOR_FREE(&engine->roots);
  free(engine);
}

Engine *sat_engine_create(TermStore *store) {
  SatEngine *engine = memory_allocate(1, sizeof(SatEngine));
  engine->engine = (Engine){check, free_engine};
  blaster_initialize(&engine->blaster, store);
  return &engine->engine;
}
