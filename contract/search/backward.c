// The backward fixed point. A first phase goes from callees to callers, and finds where a violation
// can be reached before the function returns. A second goes from callers to callees, and adds the
// returns after which one can be reached.
#include "contract/search/backward.h"

#include "analysis/call_order.h"
#include "analysis/intervals/transfer.h"
#include "analysis/intervals/widening.h"
#include "support/memory.h"

enum {
  WORK_PER_UNIT = 250, // of Evaluator.work
};

typedef struct PointDanger {
  IntervalState reachable;
  IntervalState failing;   // here
  IntervalState dangerous; // here or later
} PointDanger;

typedef struct LoopDanger {
  IntervalState widened; // not yet cut down to what is reachable
  unsigned rounds;
} LoopDanger;

typedef struct FunctionDanger {
  PointDanger *points;    // NULL while nothing in the function is dangerous
  IndexList first_points; // of each block
  size_t point_count;
  LoopDanger *loops;
  Thresholds thresholds;
  bool may_fail;      // itself or in a callee
  IntervalState exit; // the globals at a return that is dangerous
  Interval result;
} FunctionDanger;

struct Backward {
  const Intervals *forward;
  const Program *program;
  FunctionDanger *functions;
  Evaluator evaluator;
  Deadline deadline;
  uint64_t charged; // of the evaluator's work
  IntervalState nothing;
  bool gave_up;
};

static void poll(Backward *backward) {
  uint64_t units = backward->evaluator.work - backward->charged;
  backward->charged = backward->evaluator.work;
  backward->gave_up |= deadline_passed_after(backward->deadline, WORK_PER_UNIT * units);
}

static void run_blocks(Backward *backward, const Function *function, uint32_t first, uint32_t end);

static FunctionDanger *danger_of(const Backward *backward, const Function *function) {
  return &backward->functions[function->index];
}

static PointDanger *points_of(const Backward *backward, const Function *function,
                              const Block *block) {
  const FunctionDanger *known = danger_of(backward, function);
  return &known->points[known->first_points.items[block->index]];
}

static void select_function(Backward *backward, const Function *function) {
  backward->evaluator.relations = intervals_evaluator(backward->forward, function).relations;
  FunctionDanger *known = danger_of(backward, function);
  if (known->points) {
    return;
  }
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_PUSH(&known->first_points, (uint32_t)known->point_count);
    known->point_count += (*block)->instructions.count + 1;
  }
  known->points = memory_allocate(known->point_count, sizeof(PointDanger));
  known->loops = memory_allocate(function->loops.count, sizeof(LoopDanger));
  known->thresholds = widening_thresholds(function);
  VECTOR_EACH(block, &function->blocks) {
    PointDanger *points = points_of(backward, function, *block);
    points[0].reachable = state_copy(intervals_at_block(backward->forward, function, *block));
    for (size_t i = 0; i < (*block)->instructions.count; i++) {
      points[i + 1].reachable = state_copy(&points[i].reachable);
      intervals_step(backward->forward, &backward->evaluator, &points[i + 1].reachable,
                     &(*block)->instructions.items[i]);
    }
  }
}

// The part of `before` in which the call may fail before it returns.
static IntervalState failing_calls(Backward *backward, const IntervalState *before,
                                   const Instruction *call) {
  const Function *callee = call->callee;
  if (!danger_of(backward, callee)->may_fail) {
    return (IntervalState){0};
  }
  if (callee->is_recursive) {
    return state_copy(before);
  }
  const IntervalState *entry = backward_focus(backward, callee, callee->blocks.items[0]);
  IntervalState failing = state_copy(entry);
  state_keep_globals(&failing);
  state_meet(&failing, before);
  for (uint32_t i = 0; i < call->operand_count; i++) {
    transfer_contract(&backward->evaluator, &failing, call->operands[i],
                      state_value(entry, callee->locals.items[i]));
  }
  return failing;
}

static void step_over_call(Backward *backward, IntervalState *state, const IntervalState *before,
                           const Instruction *call) {
  const Effects *effects = intervals_effects(backward->forward);
  VECTOR_EACH(written, &effects_of_call(effects, call->callee)->variables) {
    transfer_forget(&backward->evaluator, state, *written);
  }
  if (call->target) {
    transfer_forget(&backward->evaluator, state, call->target);
  }
  state_meet(state, before);
  IntervalState failing = failing_calls(backward, before, call);
  state_join(state, &failing);
  state_free(&failing);
}

static void step_back(Backward *backward, IntervalState *state, const IntervalState *before,
                      const Instruction *instruction) {
  Evaluator *evaluator = &backward->evaluator;
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN:
    transfer_assign_backward(evaluator, state, before, instruction->target,
                             instruction->operands[0]);
    break;
  case INSTRUCTION_INPUT:
  case INSTRUCTION_DECLARE:
  case INSTRUCTION_DEAD:
  case INSTRUCTION_ALLOCATE:
    transfer_forget(evaluator, state, instruction->target);
    state_meet(state, before);
    break;
  case INSTRUCTION_CALL:
    step_over_call(backward, state, before, instruction);
    break;
  case INSTRUCTION_ASSUME:
  case INSTRUCTION_ASSERT:
    transfer_assume(evaluator, state, instruction->operands[0], true);
    break;
  case INSTRUCTION_UNSUPPORTED:
    state_free(state);
    break;
  case INSTRUCTION_STORE:
  case INSTRUCTION_COPY:
  case INSTRUCTION_FILL:
  case INSTRUCTION_FREE:
    break;
  }
}

static IntervalState dangerous_at_end(Backward *backward, const Function *function,
                                      const Block *block) {
  const FunctionDanger *known = danger_of(backward, function);
  const IntervalState *reachable =
      &points_of(backward, function, block)[block->instructions.count].reachable;
  IntervalState state = {0};
  if (block->exit.kind == EXIT_RETURN) {
    state = state_copy(&known->exit);
    state_meet(&state, reachable);
    if (block->exit.value && state.is_reachable) {
      transfer_contract(&backward->evaluator, &state, block->exit.value, known->result);
    }
  }
  for (unsigned i = 0; i < block_successor_count(block); i++) {
    IntervalState edge =
        state_copy(&points_of(backward, function, block->exit.successors[i])->dangerous);
    state_meet(&edge, reachable);
    if (block->exit.kind == EXIT_BRANCH) {
      transfer_assume(&backward->evaluator, &edge, block->exit.value, i == 0);
    }
    state_join(&state, &edge);
    state_free(&edge);
  }
  return state;
}

static void run_block(Backward *backward, const Function *function, const Block *block) {
  PointDanger *points = points_of(backward, function, block);
  size_t position = block->instructions.count;
  state_replace(&points[position].dangerous, dangerous_at_end(backward, function, block));
  while (position-- > 0) {
    IntervalState state = state_copy(&points[position + 1].dangerous);
    step_back(backward, &state, &points[position].reachable, &block->instructions.items[position]);
    state_join(&state, &points[position].failing);
    state_replace(&points[position].dangerous, state);
  }
  backward->evaluator.work += 1 + block->instructions.count;
  backward->gave_up |= evaluator_is_exhausted(&backward->evaluator);
}

static void run_loop(Backward *backward, const Function *function, uint32_t index) {
  const FunctionDanger *known = danger_of(backward, function);
  const Loop *loop = &function->loops.items[index];
  LoopDanger *growth = &known->loops[index];
  const Block *head = function->blocks.items[loop->head];
  PointDanger *start = points_of(backward, function, head);
  while (!backward->gave_up) {
    state_replace(&start->dangerous, state_copy(&growth->widened));
    state_meet(&start->dangerous, &start->reachable);
    run_blocks(backward, function, loop->head + 1, loop->end);
    run_block(backward, function, head);
    if (state_includes(&growth->widened, &start->dangerous)) {
      break;
    }
    bool is_first = !growth->widened.is_reachable;
    widening_apply(&known->thresholds, &growth->widened, &start->dangerous, growth->rounds);
    growth->rounds += !is_first;
    poll(backward);
  }
}

// The outermost loop that holds the block and starts at `first` or later, or LOOP_NONE.
static int32_t outermost_loop(const Function *function, const Block *block, uint32_t first) {
  int32_t outermost = LOOP_NONE;
  for (int32_t loop = block->loop; loop != LOOP_NONE && function->loops.items[loop].head >= first;
       loop = function->loops.items[loop].parent) {
    outermost = loop;
  }
  return outermost;
}

static void run_blocks(Backward *backward, const Function *function, uint32_t first, uint32_t end) {
  while (end > first && !backward->gave_up) {
    const Block *block = function->blocks.items[--end];
    int32_t loop = outermost_loop(function, block, first);
    if (loop == LOOP_NONE) {
      run_block(backward, function, block);
    } else {
      run_loop(backward, function, (uint32_t)loop);
      end = function->loops.items[loop].head;
    }
  }
}

static void run_function(Backward *backward, const Function *function) {
  select_function(backward, function);
  run_blocks(backward, function, 0, (uint32_t)function->blocks.count);
}

static void add_dangerous_return(Backward *backward, const Instruction *call,
                                 const IntervalState *after) {
  FunctionDanger *callee = danger_of(backward, call->callee);
  Interval result = interval_top(call->callee->result);
  IntervalState exit = state_copy(after);
  if (call->target) {
    result = state_value(after, call->target);
    transfer_forget(&backward->evaluator, &exit, call->target);
  }
  state_keep_globals(&exit);
  callee->result = callee->exit.is_reachable ? interval_join(callee->result, result) : result;
  state_join(&callee->exit, &exit);
  state_free(&exit);
}

static void inform_callees(Backward *backward, const Function *function) {
  select_function(backward, function);
  VECTOR_EACH(block, &function->blocks) {
    const PointDanger *points = points_of(backward, function, *block);
    for (size_t i = 0; i < (*block)->instructions.count; i++) {
      const Instruction *instruction = &(*block)->instructions.items[i];
      if (instruction->kind == INSTRUCTION_CALL && points[i + 1].dangerous.is_reachable) {
        add_dangerous_return(backward, instruction, &points[i + 1].dangerous);
      }
    }
  }
}

static void spread_failures_to_callers(Backward *backward, const IndexList *order) {
  for (bool changed = true; changed;) {
    changed = false;
    VECTOR_EACH(index, order) {
      IndexList callees = call_order_callees(backward->program->functions.items[*index]);
      VECTOR_EACH(callee, &callees) {
        if (backward->functions[*callee].may_fail && !backward->functions[*index].may_fail) {
          changed = backward->functions[*index].may_fail = true;
        }
      }
      VECTOR_FREE(&callees);
    }
  }
}

static void run_phases(Backward *backward) {
  IndexList order = call_order_callees_first(backward->program);
  spread_failures_to_callers(backward, &order);
  VECTOR_EACH(index, &order) {
    if (backward->functions[*index].may_fail && !backward->gave_up) {
      run_function(backward, backward->program->functions.items[*index]);
    }
  }
  while (order.count > 0 && !backward->gave_up) {
    const Function *function = backward->program->functions.items[VECTOR_POP(&order)];
    FunctionDanger *known = danger_of(backward, function);
    if (function->is_recursive) {
      // Some of its callers come later, so every return counts as dangerous.
      state_replace(&known->exit, state_top());
      known->result = interval_top(function->result);
    }
    if (known->exit.is_reachable) {
      run_function(backward, function);
    }
    if (known->points) {
      inform_callees(backward, function);
    }
  }
  VECTOR_FREE(&order);
}

static void add_violation(Backward *backward, const Violation *violation) {
  Point point = violation->point;
  select_function(backward, point.function);
  PointDanger *known = &points_of(backward, point.function, point.block)[point.position];
  IntervalState failing = violation_states(&backward->evaluator, violation, &known->reachable);
  danger_of(backward, point.function)->may_fail |= failing.is_reachable;
  state_join(&known->failing, &failing);
  state_free(&failing);
}

Backward *backward_compute(const Intervals *forward, const Violation *violations, size_t count,
                           Budget *budget) {
  Backward *backward = memory_allocate(1, sizeof(*backward));
  backward->forward = forward;
  backward->program = intervals_program(forward);
  backward->functions = memory_allocate(backward->program->functions.count, sizeof(FunctionDanger));
  backward->evaluator.limit = budget->work;
  backward->deadline = budget->deadline;
  for (size_t i = 0; i < count; i++) {
    add_violation(backward, &violations[i]);
  }
  run_phases(backward);
  poll(backward);
  if (backward->gave_up || evaluator_is_exhausted(&backward->evaluator)) {
    budget->work = 0;
    backward_free(backward);
    return NULL;
  }
  budget->work -= backward->evaluator.work;
  return backward;
}

void backward_free(Backward *backward) {
  if (!backward) {
    return;
  }
  VECTOR_EACH(function, &backward->program->functions) {
    FunctionDanger *known = danger_of(backward, *function);
    for (size_t i = 0; i < known->point_count; i++) {
      state_free(&known->points[i].reachable);
      state_free(&known->points[i].failing);
      state_free(&known->points[i].dangerous);
    }
    for (size_t i = 0; known->points && i < (*function)->loops.count; i++) {
      state_free(&known->loops[i].widened);
    }
    free(known->points);
    free(known->loops);
    state_free(&known->exit);
    VECTOR_FREE(&known->first_points);
    VECTOR_FREE(&known->thresholds);
  }
  free(backward->functions);
  free(backward);
}

const IntervalState *backward_at(const Backward *backward, Point point) {
  if (!danger_of(backward, point.function)->points) {
    return &backward->nothing;
  }
  return &points_of(backward, point.function, point.block)[point.position].dangerous;
}

const IntervalState *backward_focus(const void *backward, const Function *function,
                                    const Block *block) {
  return backward_at(backward, (Point){function, block, 0});
}

bool backward_is_empty(const Backward *backward) {
  const Function *entry = backward->program->entry;
  return !backward_focus(backward, entry, entry->blocks.items[0])->is_reachable;
}
