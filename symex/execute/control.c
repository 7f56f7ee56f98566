// Blocks run in their order, in which every edge but a loop's back edge leads forward. So when a
// block's turn comes, all states that reach it in this iteration are waiting there.
#include "symex/execute/control.h"

#include "support/memory.h"
#include "symex/execute/evaluate.h"
#include "symex/execute/instructions.h"
#include "symex/state/merge.h"

enum {
  STEPS_BETWEEN_POLLS = 256,
};

Frame control_frame(const Executor *executor, const Frame *caller, const Function *function) {
  return (Frame){
      .caller = caller,
      .function = function,
      .first_slot = caller ? frame_result_slot(caller) + 1 : executor->program->globals.count,
      .depth = caller ? caller->depth + 1 : 0,
  };
}

void control_send(Frame *frame, uint32_t block, SymbolicState *state) {
  if (state->is_reachable) {
    VECTOR_PUSH(&frame->waiting[block], *state);
    *state = (SymbolicState){0};
  }
}

void control_discard(Executor *executor, Frame *frame, uint32_t block) {
  while (frame->waiting[block].count > 0) {
    state_release(executor, &VECTOR_POP(&frame->waiting[block]));
  }
}

SymbolicState control_take(Executor *executor, Frame *frame, uint32_t block) {
  if (executor->is_stopped || executor->must_restart) {
    control_discard(executor, frame, block);
  }
  const Function *function = frame->function;
  const Block *place = block < function->blocks.count ? function->blocks.items[block] : NULL;
  return merge_states(executor, frame, place, &frame->waiting[block]);
}

static void run_branch(Executor *executor, Frame *frame, SymbolicState *state,
                       const BlockExit *exit) {
  Term condition = evaluate_condition(executor, frame, state, exit->value);
  if (condition == TERM_TRUE || condition == TERM_FALSE) {
    control_send(frame, exit->successors[condition == TERM_FALSE]->index, state);
    return;
  }
  executor->decisions++;
  SymbolicState other = state_fork(state);
  state_assume(executor, state, condition);
  state_assume(executor, &other, term_not(executor->terms, condition));
  control_send(frame, exit->successors[0]->index, state);
  control_send(frame, exit->successors[1]->index, &other);
}

static void run_return(Executor *executor, Frame *frame, SymbolicState *state,
                       const BlockExit *exit) {
  SymbolicValue result =
      exit->value ? evaluate(executor, frame, state, exit->value) : (SymbolicValue){0};
  trie_remove_range(&executor->pool, &state->registers, frame->first_slot, UINT64_MAX);
  if (exit->value) {
    trie_put(&executor->pool, &state->registers, frame_result_slot(frame), value_pack(result));
  }
  control_send(frame, frame->function->blocks.count, state);
}

static void count_step(Executor *executor) {
  if (++executor->steps % STEPS_BETWEEN_POLLS == 0) {
    executor_poll(executor);
  }
}

static void run_block(Executor *executor, Frame *frame, const Block *block) {
  SymbolicState state = control_take(executor, frame, block->index);
  for (size_t i = 0; i < block->instructions.count && state.is_reachable; i++) {
    count_step(executor);
    instructions_run(executor, frame, &state, block, i);
  }
  count_step(executor);
  if (!state.is_reachable) {
    return;
  }
  switch (block->exit.kind) {
  case EXIT_GOTO:
    control_send(frame, block->exit.successors[0]->index, &state);
    break;
  case EXIT_BRANCH:
    run_branch(executor, frame, &state, &block->exit);
    break;
  case EXIT_RETURN:
    run_return(executor, frame, &state, &block->exit);
    break;
  case EXIT_HALT:
    state_release(executor, &state);
    break;
  }
}

static bool is_entered(const Frame *frame, const Loop *loop) {
  uint32_t end = loop->has_side_entry ? loop->end : loop->head + 1;
  for (uint32_t block = loop->head; block < end; block++) {
    if (frame->waiting[block].count > 0) {
      return true;
    }
  }
  return false;
}

// Runs the blocks from `begin` to `end`, which lie in the loop `around`.
static void run_blocks(Executor *executor, Frame *frame, uint32_t begin, uint32_t end,
                       int32_t around) {
  const Function *function = frame->function;
  for (uint32_t index = begin; index < end;) {
    const Block *block = function->blocks.items[index];
    if (block->loop == around) {
      if (frame->waiting[index].count > 0) {
        run_block(executor, frame, block);
      }
      index++;
      continue;
    }
    const Loop *inner = &function->loops.items[block->loop];
    if (is_entered(frame, inner)) {
      executor->policy.run_loop(executor, frame, (uint32_t)block->loop);
    }
    index = inner->end;
  }
}

void control_run_iteration(Executor *executor, Frame *frame, uint32_t loop) {
  const Loop *extent = &frame->function->loops.items[loop];
  run_blocks(executor, frame, extent->head, extent->end, (int32_t)loop);
}

void control_run_function(Executor *executor, Frame *frame, SymbolicState *state) {
  uint32_t block_count = frame->function->blocks.count;
  frame->waiting = memory_allocate(block_count + 1, sizeof(SymbolicStateList));
  control_send(frame, 0, state);
  run_blocks(executor, frame, 0, block_count, LOOP_NONE);
  *state = control_take(executor, frame, block_count);

  VECTOR_EACH(object, &frame->objects) {
    objects_kill(executor, state, *object, TERM_TRUE);
  }
  for (uint32_t i = 0; i <= block_count; i++) {
    VECTOR_FREE(&frame->waiting[i]);
  }
  free(frame->waiting);
  frame->waiting = NULL;
  VECTOR_FREE(&frame->objects);
}
