// Unrolls loops and recursion up to the bounds, then asks two questions: can a property be violated
// (the base case), and can any execution go on beyond the bounds (the completeness check)?
#include "symex/bmc.h"

#include "backend/smtlib.h"
#include "support/memory.h"
#include "symex/counterexample.h"
#include "symex/execute/control.h"
#include "symex/query.h"

#include <string.h>

// The calls of one recursive function that are under way.
typedef struct Recursion {
  uint32_t counted_depth;
  uint64_t decisions; // at the latest call
} Recursion;

struct Bmc {
  Executor executor;
  Solver *solver;
  Map refuted; // conditions of violations that an earlier bound has ruled out

  // Of the current run.
  const Bounds *bounds;
  Recursion *recursions; // by function
  ArrivalList violations;
  TermList invalid_accesses; // by violation: whether one came before it
  FrontierList beyond_bounds;
  bool ran_out_of_fuel;
  bool can_deepen;
};

static const LoopBound *find_exception(const Bounds *bounds, const char *name) {
  for (size_t i = 0; i < bounds->exception_count; i++) {
    if (strcmp(bounds->exceptions[i].name, name) == 0) {
      return &bounds->exceptions[i];
    }
  }
  return NULL;
}

static uint32_t bound_of(const Bounds *bounds, const char *name) {
  const LoopBound *exception = find_exception(bounds, name);
  return exception ? exception->bound : bounds->k;
}

static void stop_at_bound(Bmc *bmc, const SymbolicState *state, const char *name,
                          Location location) {
  VECTOR_PUSH(
      &bmc->beyond_bounds,
      (Frontier){executor_arrival(&bmc->executor, guard_term(state->guard)), name, location});
  bmc->can_deepen |= !find_exception(bmc->bounds, name);
}

static bool is_free(Bmc *bmc, uint64_t decisions_before) {
  if (bmc->executor.decisions != decisions_before) {
    return false;
  }
  bmc->ran_out_of_fuel |= bmc->executor.steps >= bmc->bounds->fuel;
  return bmc->executor.steps < bmc->bounds->fuel;
}

static void unroll_loop(Executor *executor, Frame *frame, uint32_t loop) {
  Bmc *bmc = executor->policy.context;
  const LoopMark *mark = loop_mark(frame->function, loop);
  uint32_t head = frame->function->loops.items[loop].head;
  uint32_t bound = bound_of(bmc->bounds, mark->name);
  for (uint32_t count = 0; count < bound;) {
    uint64_t decisions = executor->decisions;
    control_run_iteration(executor, frame, loop);
    if (frame->waiting[head].count == 0) {
      return;
    }
    count += !is_free(bmc, decisions);
  }
  VECTOR_EACH(state, &frame->waiting[head]) {
    stop_at_bound(bmc, state, mark->name, mark->keyword);
  }
  control_discard(executor, frame, head);
}

static void unroll_recursion(Executor *executor, Frame *frame, SymbolicState *state,
                             Location call) {
  Bmc *bmc = executor->policy.context;
  const char *name = frame->function->name;
  Recursion *recursion = &bmc->recursions[frame->function->index];
  Recursion outer = *recursion;
  uint32_t depth =
      outer.counted_depth + (outer.counted_depth == 0 || !is_free(bmc, outer.decisions));
  // As in CBMC, the bound counts the calls within the outermost one.
  if (depth - 1 > bound_of(bmc->bounds, name)) {
    stop_at_bound(bmc, state, name, call);
    state_release(executor, state);
    return;
  }
  *recursion = (Recursion){depth, executor->decisions};
  control_run_function(executor, frame, state);
  *recursion = outer;
}

static void record_check(Executor *executor, SymbolicState *state, const Instruction *assertion,
                         Term condition) {
  (void)assertion;
  Bmc *bmc = executor->policy.context;
  TermStore *terms = executor->terms;
  Term violated = term_and(terms, guard_term(state->guard), term_not(terms, condition));
  if (violated != TERM_FALSE && !map_get(&bmc->refuted, violated)) {
    VECTOR_PUSH(&bmc->violations, executor_arrival(executor, violated));
    VECTOR_PUSH(&bmc->invalid_accesses, executor->invalid_access);
  }
}

static void reset_run(void *context) {
  Bmc *bmc = context;
  bmc->violations.count = bmc->invalid_accesses.count = 0;
  bmc->beyond_bounds.count = 0;
  bmc->ran_out_of_fuel = false;
  bmc->can_deepen = false;
}

Bmc *bmc_create(const Program *program, SolverKind solver) {
  Bmc *bmc = memory_allocate(1, sizeof(Bmc));
  executor_initialise(&bmc->executor, program);
  bmc->executor.policy = (Policy){unroll_loop, unroll_recursion, record_check, bmc};
  bmc->executor.keeps_choices = true;
  bmc->solver = solver_create(bmc->executor.terms, solver);
  bmc->recursions = memory_allocate(program->functions.count, sizeof(Recursion));
  return bmc;
}

void bmc_free(Bmc *bmc) {
  solver_free(bmc->solver);
  executor_destroy(&bmc->executor);
  map_free(&bmc->refuted);
  free(bmc->recursions);
  VECTOR_FREE(&bmc->violations);
  VECTOR_FREE(&bmc->invalid_accesses);
  VECTOR_FREE(&bmc->beyond_bounds);
  free(bmc);
}

static void run(Bmc *bmc, const Bounds *bounds, Deadline deadline) {
  bmc->bounds = bounds;
  bmc->executor.deadline = deadline;
  executor_run(&bmc->executor, reset_run);
}

static Query query_of(const ArrivalList *arrivals, AddressLayout layout) {
  return (Query){arrivals->items, arrivals->count, TERM_TRUE, layout};
}

static SolverAnswer ask(Bmc *bmc, const ArrivalList *arrivals, AddressLayout layout) {
  Query query = query_of(arrivals, layout);
  return query_check(&bmc->executor, bmc->solver, &query,
                     (SolverLimits){.deadline = bmc->executor.deadline});
}

static bool model_shows(Bmc *bmc, const ArrivalList *arrivals, AddressLayout layout) {
  Query query = query_of(arrivals, layout);
  return solver_value(bmc->solver, query_any_with_addresses(&bmc->executor, &query));
}

// Replaces the counterexample by one that makes one of these arrivals, if there is one.
static bool prefer(Bmc *bmc, const ArrivalList *arrivals, AddressLayout layout, Choices *choices) {
  if (ask(bmc, arrivals, layout) != SOLVER_SATISFIABLE) {
    return false;
  }
  choices_free(choices);
  *choices = counterexample_read(&bmc->executor, bmc->solver);
  return true;
}

// The best counterexample makes no invalid access, and needs no luck with addresses.
static void read_violation(Bmc *bmc, BmcResult *result) {
  Executor *executor = &bmc->executor;
  TermStore *terms = executor->terms;
  result->status = BMC_VIOLATED;
  result->choices = counterexample_read(executor, bmc->solver);
  ArrivalList valid = {0};
  for (size_t i = 0; i < bmc->violations.count; i++) {
    Arrival arrival = bmc->violations.items[i];
    arrival.guard = term_and(terms, arrival.guard, term_not(terms, bmc->invalid_accesses.items[i]));
    VECTOR_PUSH(&valid, arrival);
  }
  bool is_valid = model_shows(bmc, &valid, LAYOUT_ANY);
  bool is_plain =
      model_shows(bmc, &valid, LAYOUT_ROOMY) || prefer(bmc, &valid, LAYOUT_ROOMY, &result->choices);
  if (!is_plain && !is_valid && executor->objects.placed.count > 1) {
    prefer(bmc, &valid, LAYOUT_ANY, &result->choices);
  }
  result->is_candidate = executor->is_approximate || !is_plain;
  VECTOR_FREE(&valid);
}

static SolverAnswer check_base_case(Bmc *bmc, BmcResult *result) {
  SolverAnswer answer = ask(bmc, &bmc->violations, LAYOUT_ANY);
  if (answer == SOLVER_SATISFIABLE) {
    read_violation(bmc, result);
  } else if (answer == SOLVER_UNSATISFIABLE) {
    VECTOR_EACH(violation, &bmc->violations) {
      // With addresses, the answer rests on rules that a later run may not share.
      if (violation->address_count == 0) {
        map_put(&bmc->refuted, violation->guard, true);
      }
    }
  }
  return answer;
}

// If some execution reaches one of the obstacles, names it and sets the status.
static SolverAnswer check_obstacles(Bmc *bmc, const FrontierList *obstacles, BmcStatus status,
                                    BmcResult *result) {
  ArrivalList arrivals = {0};
  VECTOR_EACH(obstacle, obstacles) {
    VECTOR_PUSH(&arrivals, obstacle->arrival);
  }
  SolverAnswer answer = ask(bmc, &arrivals, LAYOUT_ANY);
  VECTOR_FREE(&arrivals);
  for (size_t i = 0; answer == SOLVER_SATISFIABLE && i < obstacles->count; i++) {
    if (solver_value(bmc->solver, obstacles->items[i].arrival.guard)) {
      result->status = status;
      result->obstacle = obstacles->items[i].name;
      result->location = obstacles->items[i].location;
      break;
    }
  }
  return answer;
}

BmcResult bmc_check(Bmc *bmc, const Bounds *bounds, Deadline deadline) {
  Executor *executor = &bmc->executor;
  run(bmc, bounds, deadline);
  BmcResult result = {
      .status = BMC_STOPPED,
      .decisions = executor->decisions,
      .ran_out_of_fuel = bmc->ran_out_of_fuel,
      .can_deepen = bmc->can_deepen,
  };
  if (!executor->is_stopped && check_base_case(bmc, &result) == SOLVER_UNSATISFIABLE &&
      check_obstacles(bmc, &bmc->beyond_bounds, BMC_INCOMPLETE, &result) == SOLVER_UNSATISFIABLE &&
      check_obstacles(bmc, &executor->unsupported, BMC_UNSUPPORTED, &result) ==
          SOLVER_UNSATISFIABLE) {
    result.status = BMC_SAFE;
  }
  return result;
}

void bmc_write_ssa(Bmc *bmc, const Bounds *bounds, FILE *stream) {
  // A first run settles the layouts, so that the printed one does not start over.
  run(bmc, bounds, (Deadline){0});
  bmc->executor.ssa_stream = stream;
  run(bmc, bounds, (Deadline){0});
  bmc->executor.ssa_stream = NULL;
}

void bmc_write_smt(Bmc *bmc, const Bounds *bounds, FILE *stream) {
  run(bmc, bounds, (Deadline){0});
  Query query = query_of(&bmc->violations, LAYOUT_ANY);
  Term condition = query_any_with_addresses(&bmc->executor, &query);
  smtlib_write_script(stream, bmc->executor.terms, &condition, 1);
}
