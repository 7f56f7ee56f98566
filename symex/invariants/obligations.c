// The executor's policy for induction.
#include "symex/invariants/obligations.h"

#include "support/memory.h"
#include "symex/execute/control.h"
#include "symex/invariants/guesses.h"
#include "symex/memory/leaks.h"

enum {
  // An inductive step of depth d runs a loop's body 2d + 1 times, and nested loops multiply that.
  MOST_LOOPS_INSIDE_DEEP_STEP = 2,
  // A plan that still grows by then is following something that has no end.
  MOST_RUNS = 24,
  MOST_UNROLLED_ITERATIONS = 64,
  MOST_UNROLLED_STEPS = 20000,
};

static void require(Obligations *obligations, const SymbolicState *state, Term condition) {
  TermStore *terms = obligations->executor.terms;
  Term violated = term_and(terms, guard_term(state->guard), term_not(terms, condition));
  if (!obligations->is_assuming && violated != TERM_FALSE) {
    VECTOR_PUSH(&obligations->violations, executor_arrival(&obligations->executor, violated));
  }
}

static void record_check(Executor *executor, SymbolicState *state, const Instruction *assertion,
                         Term condition) {
  Obligations *obligations = executor->policy.context;
  require(obligations, state, condition);
  // Products slow down every later query, so they are assumed only where that is the hypothesis.
  if (obligations->is_assuming || !expression_is_nonlinear(assertion->operands[0])) {
    state_assume(executor, state, condition);
  }
}

static HavocPlan *plan_for_visit(Obligations *obligations, const Frame *frame, uint32_t loop) {
  uint64_t place = guesses_place(INVARIANT_AT_LOOP, frame->function, loop);
  uint64_t visit = map_get(&obligations->visits, place);
  map_put(&obligations->visits, place, visit + 1);
  // The plan is checked in every run, so one that was meant for another visit only costs time.
  uint64_t key = hash_combine(hash_combine(place, frame->first_slot), visit);
  uint64_t position = map_get(&obligations->plan_positions, key);
  if (!position) {
    VECTOR_PUSH(&obligations->plans, memory_allocate(1, sizeof(HavocPlan)));
    position = obligations->plans.count;
    map_put(&obligations->plan_positions, key, position);
  }
  return obligations->plans.items[position - 1];
}

// Runs an iteration whose properties are assumed, and which does not leave the loop.
static void assume_iteration(Obligations *obligations, Frame *frame, uint32_t loop) {
  Executor *executor = &obligations->executor;
  uint32_t head = frame->function->loops.items[loop].head;
  size_t list_count = frame->function->blocks.count + 1;
  SymbolicStateList *waiting = frame->waiting;
  frame->waiting = memory_allocate(list_count, sizeof(SymbolicStateList));
  frame->waiting[head] = waiting[head];
  size_t unsupported_count = executor->unsupported.count;
  bool was_assuming = obligations->is_assuming;

  obligations->is_assuming = true;
  control_run_iteration(executor, frame, loop);
  obligations->is_assuming = was_assuming;

  executor->unsupported.count = unsupported_count;
  waiting[head] = frame->waiting[head];
  for (uint32_t block = 0; block < list_count; block++) {
    if (block != head) {
      control_discard(executor, frame, block);
      VECTOR_FREE(&frame->waiting[block]);
    }
  }
  free(frame->waiting);
  frame->waiting = waiting;
}

// The arbitrary state has only the objects that entered the loop, so an iteration must free all
// that it allocates. And the program checks for leaks only where it ends, which it may never do.
static void require_no_leak(Obligations *obligations, const HavocSite *site,
                            const SymbolicState *state) {
  Executor *executor = &obligations->executor;
  require(obligations, state, leaks_heap_is_empty(executor, state, site->first_new_serial));
  require(obligations, state, leaks_heap_is_tracked(executor, site->frame, state));
}

// Takes the states that have come round to the head, and claims the guesses there.
static SymbolicState arrive(Obligations *obligations, const HavocSite *site, Frame *frame,
                            const GuessSite *guesses) {
  SymbolicState state = control_take(&obligations->executor, frame, site->head->index);
  if (state.is_reachable) {
    havoc_cover(site, &state);
    guesses_claim(obligations, guesses, &state);
    if (obligations->executor.program->tracks_leaks) {
      require_no_leak(obligations, site, &state);
    }
  }
  return state;
}

static uint32_t depth_of(const Obligations *obligations, const Function *function, uint32_t loop) {
  uint32_t inside = 0;
  while (loop + inside + 1 < function->loops.count &&
         function->loops.items[loop + inside + 1].head < function->loops.items[loop].end) {
    inside++;
  }
  if (inside == 0 || obligations->depth == 0) {
    return obligations->depth;
  }
  return inside <= MOST_LOOPS_INSIDE_DEEP_STEP ? 1 + obligations->depth / 4 : 0;
}

static bool has_left(const Frame *frame, const Loop *loop, size_t *waiting_before) {
  size_t waiting = 0;
  for (uint32_t block = 0; block <= frame->function->blocks.count; block++) {
    waiting += block < loop->head || block >= loop->end ? frame->waiting[block].count : 0;
  }
  bool has_grown = waiting > *waiting_before;
  *waiting_before = waiting;
  return has_grown;
}

// Runs iterations as they are, as long as all executions agree on whether to go on. If that does
// not finish the loop, the next run does not try.
static SymbolicState unroll(Obligations *obligations, const HavocSite *site, Frame *frame,
                            uint32_t loop, const GuessSite *guesses, SymbolicState state) {
  Executor *executor = &obligations->executor;
  const Loop *extent = &frame->function->loops.items[loop];
  uint64_t last_step = executor->steps + MOST_UNROLLED_STEPS;
  size_t waiting = 0;
  has_left(frame, extent, &waiting);
  for (unsigned i = 1; state.is_reachable && !site->plan->is_long; i++) {
    control_send(frame, extent->head, &state);
    control_run_iteration(executor, frame, loop);
    state = control_take(executor, frame, extent->head);
    if (state.is_reachable) {
      guesses_claim(obligations, guesses, &state);
      site->plan->is_long = i == MOST_UNROLLED_ITERATIONS || executor->steps > last_step ||
                            has_left(frame, extent, &waiting);
    }
  }
  if (site->plan->is_long) {
    havoc_note_growth(&obligations->faults);
  }
  return state;
}

// With depth d, the first d iterations run as they are. Any later one follows d that came round
// without a violation, and those start from some state that the havoc and the guesses allow.
static void run_loop(Executor *executor, Frame *frame, uint32_t loop) {
  Obligations *obligations = executor->policy.context;
  const Function *function = frame->function;
  uint32_t head = function->loops.items[loop].head;
  SymbolicState entry = control_take(executor, frame, head);
  if (function->loops.items[loop].has_side_entry) {
    // Those that enter elsewhere first finish their iteration.
    control_run_iteration(executor, frame, loop);
    control_send(frame, head, &entry);
    entry = control_take(executor, frame, head);
  }
  if (!entry.is_reachable) {
    return;
  }
  HavocSite site = {executor,
                    frame,
                    function->blocks.items[head],
                    &entry,
                    executor->objects.serial,
                    executor->objects.shown.count,
                    executor->objects.guess_count,
                    plan_for_visit(obligations, frame, loop),
                    &obligations->faults};
  havoc_add_registers(&site, effects_of_loop(obligations->effects, function, loop));
  GuessSite guesses = guesses_at(obligations, INVARIANT_AT_LOOP, frame, loop, &entry);
  guesses_claim(obligations, &guesses, &entry);

  uint32_t depth = depth_of(obligations, function, loop);
  SymbolicState state = state_fork(&entry);
  if (obligations->unrolls && !site.plan->is_long) {
    state = unroll(obligations, &site, frame, loop, &guesses, state);
  }
  for (uint32_t i = 0; i < depth && state.is_reachable; i++) {
    control_send(frame, head, &state);
    control_run_iteration(executor, frame, loop);
    state = arrive(obligations, &site, frame, &guesses);
  }
  if (state.is_reachable) {
    SymbolicState arbitrary = havoc_apply(&site, &state);
    state_release(executor, &state);
    state = arbitrary;
    guesses_shape(obligations, &guesses, site.plan, &state);
  }
  for (uint32_t i = 0; i <= depth && state.is_reachable; i++) {
    guesses_assume(obligations, &guesses, &state);
    control_send(frame, head, &state);
    if (i < depth) {
      assume_iteration(obligations, frame, loop);
      state = control_take(executor, frame, head);
    } else {
      control_run_iteration(executor, frame, loop);
      state = arrive(obligations, &site, frame, &guesses);
    }
  }
  state_release(executor, &state);
  state_release(executor, &entry);
}

static void forget_register(Executor *executor, SymbolicState *state, uint32_t slot, Type type) {
  trie_put(&executor->pool, &state->registers, slot, executor_fresh(executor, type.width));
}

static void summarise_call(Executor *executor, Frame *frame, SymbolicState *state, Location call) {
  (void)call;
  Obligations *obligations = executor->policy.context;
  const Function *function = frame->function;
  const WriteSet *writes = effects_of_call(obligations->effects, function);
  bool moves_pointers = writes->writes_memory || function->result.kind == TYPE_POINTER;
  SymbolicState entry = state_fork(state);
  GuessSite before = guesses_at(obligations, INVARIANT_AT_ENTRY, frame, 0, &entry);
  guesses_claim(obligations, &before, state);

  VECTOR_EACH(variable, &writes->variables) {
    if (!(*variable)->in_memory && !(*variable)->owner) {
      forget_register(executor, state, (*variable)->slot, (*variable)->type);
      moves_pointers |= (*variable)->type.kind == TYPE_POINTER;
    }
  }
  if (function->result.kind != TYPE_VOID) {
    forget_register(executor, state, frame_result_slot(frame), function->result);
  }
  GuessSite after = guesses_at(obligations, INVARIANT_AT_EXIT, frame, 0, &entry);
  guesses_assume(obligations, &after, state);
  state_release(executor, &entry);

  if (!executor->forgets_memory && moves_pointers) {
    havoc_give_up(&obligations->faults);
  }
  uint64_t place = guesses_place(INVARIANT_AT_ENTRY, function, 0);
  if (!map_get(&obligations->visits, place)) {
    map_put(&obligations->visits, place, 1);
    VECTOR_PUSH(&obligations->recursive_functions, function);
  }
}

// One run from an arbitrary state stands for all calls. It knows nothing of memory.
static void run_recursive_function(Obligations *obligations, const Function *function) {
  Executor *executor = &obligations->executor;
  Frame frame = control_frame(executor, NULL, function);
  SymbolicState state = {.is_reachable = true};
  VECTOR_EACH(global, &executor->program->globals) {
    if (!(*global)->in_memory) {
      forget_register(executor, &state, (*global)->slot, (*global)->type);
    }
  }
  for (uint32_t i = 0; i < function->parameter_count; i++) {
    forget_register(executor, &state, frame.first_slot + i, function->locals.items[i]->type);
  }
  SymbolicState entry = state_fork(&state);
  GuessSite before = guesses_at(obligations, INVARIANT_AT_ENTRY, &frame, 0, &entry);
  guesses_assume(obligations, &before, &state);
  control_run_function(executor, &frame, &state);
  if (state.is_reachable) {
    GuessSite after = guesses_at(obligations, INVARIANT_AT_EXIT, &frame, 0, &entry);
    guesses_claim(obligations, &after, &state);
  }
  state_release(executor, &state);
  state_release(executor, &entry);
}

static void reset_run(void *context) {
  Obligations *obligations = context;
  obligations->list.count = 0;
  obligations->claims.count = 0;
  obligations->violations.count = 0;
  obligations->recursive_functions.count = 0;
  obligations->faults = (HavocFaults){0};
  map_free(&obligations->visits);
}

static void forget_plans(Obligations *obligations) {
  VECTOR_EACH(plan, &obligations->plans) {
    havoc_free(*plan);
    free(*plan);
  }
  VECTOR_FREE(&obligations->plans);
  map_free(&obligations->plan_positions);
}

static void run_once(Obligations *obligations) {
  Executor *executor = &obligations->executor;
  executor_run(executor, reset_run);
  // A call that was not run may have shown an address that a search has missed.
  if (executor->objects.guess_count > 0 && obligations->recursive_functions.count > 0) {
    havoc_give_up(&obligations->faults);
  }
  bool forgets_memory = executor->forgets_memory;
  executor->forgets_memory = true;
  for (size_t i = 0; i < obligations->recursive_functions.count; i++) {
    run_recursive_function(obligations, obligations->recursive_functions.items[i]);
  }
  executor->forgets_memory = forgets_memory;
  VECTOR_EACH(obstacle, &executor->unsupported) {
    VECTOR_PUSH(&obligations->violations, obstacle->arrival);
  }
}

bool obligations_collect(Obligations *obligations) {
  Executor *executor = &obligations->executor;
  for (unsigned runs = 1;; runs++) {
    run_once(obligations);
    HavocFaults faults = obligations->faults;
    bool must_forget = faults.has_given_up || (faults.has_grown && runs >= MOST_RUNS);
    // A run that knows nothing of memory cannot tell what is lost.
    if (executor->program->tracks_leaks &&
        (must_forget || obligations->recursive_functions.count > 0)) {
      return false;
    }
    if (executor->is_stopped || (faults.has_given_up && executor->forgets_memory)) {
      return false;
    }
    if (!faults.has_given_up && !faults.has_grown) {
      return true;
    }
    if (must_forget && !executor->forgets_memory) {
      executor->forgets_memory = true;
      obligations->unrolls = false;
      forget_plans(obligations);
    }
  }
}

void obligations_initialise(Obligations *obligations, const Program *program,
                            const InvariantList *guesses, uint32_t depth, Deadline deadline) {
  *obligations = (Obligations){
      .effects = effects_compute(program),
      .guesses = guesses,
      .is_dropped = memory_allocate(guesses->count, sizeof(bool)),
      .depth = depth,
  };
  executor_initialise(&obligations->executor, program);
  obligations->executor.policy = (Policy){run_loop, summarise_call, record_check, obligations};
  obligations->executor.deadline = deadline;
  guesses_index(obligations);
}

void obligations_destroy(Obligations *obligations) {
  forget_plans(obligations);
  VECTOR_EACH(list, &obligations->guess_lists) {
    VECTOR_FREE(list);
  }
  VECTOR_FREE(&obligations->guess_lists);
  VECTOR_FREE(&obligations->list);
  VECTOR_FREE(&obligations->claims);
  VECTOR_FREE(&obligations->violations);
  VECTOR_FREE(&obligations->recursive_functions);
  map_free(&obligations->places);
  map_free(&obligations->visits);
  free(obligations->is_dropped);
  effects_free(obligations->effects);
  executor_destroy(&obligations->executor);
}
