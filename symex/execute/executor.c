// Setting up runs, and the state in which a program starts.
#include "symex/execute/executor.h"

#include "support/memory.h"
#include "symex/execute/control.h"
#include "symex/execute/evaluate.h"
#include "symex/memory/access.h"

#include <string.h>

enum {
  WORK_PER_STEP = 160,
  WORK_PER_TERM = 760,
  WORK_PER_MERGED_PLACE = 1200,
};

static const uint64_t FRESH_KEYS = (uint64_t)1 << 63;

void executor_initialise(Executor *executor, const Program *program) {
  *executor = (Executor){
      .program = program,
      .terms = term_store_create(),
      .liveness = memory_allocate(program->functions.count, sizeof(Liveness *)),
      .site_visits = memory_allocate(program->site_count, sizeof(uint32_t)),
  };
}

static void forget_run(Executor *executor) {
  arena_free(&executor->arena);
  arena_free(&executor->pool.arena);
  executor->pool.unused = NULL;
  executor->ranges.count = 0;
  executor->choices.count = 0;
  executor->unsupported.count = 0;
  memset(executor->site_visits, 0, executor->program->site_count * sizeof(uint32_t));
  executor->fresh_count = 0;
  executor->steps = executor->charged_steps = 0;
  executor->decisions = 0;
  executor->invalid_access = TERM_FALSE;
  executor->is_approximate = false;
  executor->has_products = false;
  executor->must_restart = false;
  executor->is_stopped = false;
}

void executor_destroy(Executor *executor) {
  forget_run(executor);
  for (size_t i = 0; i < executor->program->functions.count; i++) {
    if (executor->liveness[i]) {
      liveness_free(executor->liveness[i]);
    }
  }
  free(executor->liveness);
  free(executor->site_visits);
  free(executor->ssa_written);
  VECTOR_FREE(&executor->ranges);
  VECTOR_FREE(&executor->choices);
  VECTOR_FREE(&executor->unsupported);
  objects_destroy(&executor->objects);
  term_store_free(executor->terms);
}

uint64_t executor_fresh_key(Executor *executor) {
  return FRESH_KEYS | executor->fresh_count++;
}

Term executor_fresh(Executor *executor, unsigned width) {
  return term_variable(executor->terms, width, executor_fresh_key(executor));
}

uint64_t executor_visit_site(Executor *executor, uint32_t site) {
  return (uint64_t)site << 32 | executor->site_visits[site]++;
}

void executor_poll(Executor *executor) {
  Deadline deadline = executor->deadline;
  size_t term_count = term_store_size(executor->terms);
  deadline_charge(deadline, WORK_PER_STEP * (executor->steps - executor->charged_steps) +
                                WORK_PER_TERM * (term_count - executor->charged_terms) +
                                WORK_PER_MERGED_PLACE * executor->merged_places);
  executor->charged_steps = executor->steps;
  executor->charged_terms = term_count;
  executor->merged_places = 0;
  executor->is_stopped |= deadline_passed(deadline);
}

bool executor_is_live(Executor *executor, const Frame *frame, const Block *block,
                      const Variable *variable) {
  Liveness **liveness = &executor->liveness[frame->function->index];
  if (!*liveness) {
    *liveness = liveness_compute(frame->function);
  }
  return liveness_is_live(*liveness, block, variable);
}

static void start_register(Executor *executor, SymbolicState *state, const Variable *global) {
  TermStore *terms = executor->terms;
  SymbolicValue value = {term_constant(terms, global->type.width, 0), TERM_NONE};
  if (global->is_external) {
    value.bits =
        term_variable(terms, global->type.width, executor_visit_site(executor, global->site));
    VECTOR_PUSH(&executor->choices, (SymbolicChoice){global->site, TERM_TRUE, value.bits, 0});
  } else if (global->initializers.count > 0) {
    value = evaluate(executor, NULL, state, global->initializers.items[0].value);
  }
  trie_put(&executor->pool, &state->registers, global->slot, value_pack(value));
}

static void start_object(Executor *executor, SymbolicState *state, const Variable *global) {
  Term object = objects_term(executor, objects_of_global(global));
  VECTOR_EACH(initializer, &global->initializers) {
    Term offset =
        term_constant(executor->terms, executor->program->pointer_width, initializer->offset);
    access_initialise(executor, state, (SymbolicValue){offset, object},
                      evaluate(executor, NULL, state, initializer->value));
  }
}

SymbolicState executor_begin(Executor *executor) {
  forget_run(executor);
  objects_begin(executor);
  SymbolicState state = {.is_reachable = true};
  VECTOR_EACH(global, &executor->program->globals) {
    if (!(*global)->in_memory) {
      start_register(executor, &state, *global);
    } else if (!executor->forgets_memory) {
      start_object(executor, &state, *global);
    }
  }
  return state;
}

void executor_run(Executor *executor, void (*reset)(void *context)) {
  do {
    reset(executor->policy.context);
    SymbolicState state = executor_begin(executor);
    Frame frame = control_frame(executor, NULL, executor->program->entry);
    control_run_function(executor, &frame, &state);
    state_release(executor, &state);
    executor_poll(executor);
  } while (executor->must_restart && !executor->is_stopped);
}
