// The fixed point. Blocks run in their order, and each loop is made stable, by widening and then
// narrowing, before the code after it runs. A callee is analysed when a call brings it a new state.
#include "analysis/intervals/intervals.h"

#include "analysis/intervals/relations.h"
#include "analysis/intervals/transfer.h"
#include "analysis/intervals/widening.h"
#include "support/memory.h"

enum {
  BASE_BUDGET = 400000,
  BUDGET_PER_INSTRUCTION = 120,
  NARROWING_ROUNDS = 2,
  // A function that has been analysed this often is analysed once more, for any state.
  MAXIMUM_ENTRY_ROUNDS = 20,
  MAXIMUM_NESTING = 20000, // of loops and calls together
  WORK_PER_UNIT = 120,     // of Evaluator.work
};

typedef struct BlockRanges {
  IntervalState start;
  IntervalState edges[2];
  IndexList incoming; // edges, as twice the source plus the successor
  bool *may_fail;     // for each instruction
} BlockRanges;

typedef struct FunctionRanges {
  BlockRanges *blocks; // NULL until the function is called
  Thresholds thresholds;
  IntervalState entry;
  IntervalState exit;
  Interval result;
  unsigned entry_rounds;
  unsigned exit_rounds;
  uint64_t epoch; // at the start of its last run
  bool is_running;
} FunctionRanges;

struct Intervals {
  const Program *program;
  const Effects *effects;
  IntervalOptions options;
  FunctionRanges *functions;
  Arena arena;
  Evaluator evaluator;
  IntervalState unreachable;
  uint64_t epoch;   // moves when the entry or exit of a recursive function grows
  uint64_t charged; // of the evaluator's work
  unsigned nesting;
  bool gave_up;
};

static void run_function(Intervals *intervals, const Function *function);
static void run_blocks(Intervals *intervals, const Function *function, uint32_t first,
                       uint32_t end);

static FunctionRanges *ranges_of(const Intervals *intervals, const Function *function) {
  return &intervals->functions[function->index];
}

static const LinearList *relations_of(const Intervals *intervals, const Function *function) {
  return intervals->options.relations ? &intervals->options.relations[function->index] : NULL;
}

// Once a quarter of the budget is gone, precision gives way to finishing.
static bool is_hurried(const Intervals *intervals) {
  return intervals->evaluator.work > intervals->evaluator.limit / 4;
}

static unsigned effective_round(const Intervals *intervals, unsigned round) {
  return is_hurried(intervals) ? WIDENING_TO_LIMITS : round;
}

static void prepare_function(Intervals *intervals, const Function *function) {
  FunctionRanges *ranges = ranges_of(intervals, function);
  ranges->blocks = ARENA_ARRAY(&intervals->arena, BlockRanges, function->blocks.count);
  ranges->thresholds = widening_thresholds(function);
  ranges->result = interval_empty(function->result);
  VECTOR_EACH(item, &function->blocks) {
    const Block *block = *item;
    ranges->blocks[block->index].may_fail =
        ARENA_ARRAY(&intervals->arena, bool, block->instructions.count);
    for (unsigned i = 0; i < block_successor_count(block); i++) {
      VECTOR_PUSH(&ranges->blocks[block->exit.successors[i]->index].incoming, 2 * block->index + i);
    }
  }
}

// Makes the ranges of `function` cover the calls that start in `entry`.
static void enter_function(Intervals *intervals, const Function *function,
                           const IntervalState *entry) {
  FunctionRanges *ranges = ranges_of(intervals, function);
  if (!ranges->blocks) {
    prepare_function(intervals, function);
  }
  bool is_new = !state_includes(&ranges->entry, entry);
  if (is_new) {
    // The first call only sets the state, so it is no round of widening.
    unsigned round = ranges->entry_rounds > 0 ? ranges->entry_rounds - 1 : 0;
    widening_apply(&ranges->thresholds, &ranges->entry, entry, effective_round(intervals, round));
    ranges->entry_rounds += is_hurried(intervals) ? MAXIMUM_ENTRY_ROUNDS / 2 : 1;
    if (ranges->entry_rounds > MAXIMUM_ENTRY_ROUNDS) {
      state_replace(&ranges->entry, state_top());
    }
    intervals->epoch += function->is_recursive;
  }
  if (!ranges->is_running &&
      (is_new || (function->is_recursive && ranges->epoch != intervals->epoch))) {
    run_function(intervals, function);
  }
}

static void enter_callee(Intervals *intervals, const IntervalState *state,
                         const Instruction *call) {
  IntervalState entry = state_copy(state);
  state_keep_globals(&entry);
  for (uint32_t i = 0; i < call->operand_count; i++) {
    state_put(&entry, dimension_of(call->callee->locals.items[i]),
              evaluate_expression(&intervals->evaluator, state, call->operands[i]));
  }
  enter_function(intervals, call->callee, &entry);
  state_free(&entry);
}

static void return_from_call(const Intervals *intervals, Evaluator *evaluator, IntervalState *state,
                             const Instruction *call) {
  const FunctionRanges *callee = ranges_of(intervals, call->callee);
  if (!callee->exit.is_reachable) {
    state_free(state);
    return;
  }
  VECTOR_EACH(written, &effects_of_call(intervals->effects, call->callee)->variables) {
    if (!(*written)->in_memory && interval_tracks((*written)->type)) {
      transfer_set(evaluator, state, *written, state_value(&callee->exit, *written));
    }
  }
  if (call->target) {
    transfer_set(evaluator, state, call->target, callee->result);
  }
}

void intervals_step(const Intervals *intervals, Evaluator *evaluator, IntervalState *state,
                    const Instruction *instruction) {
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN:
    transfer_assign(evaluator, state, instruction->target, instruction->operands[0]);
    break;
  case INSTRUCTION_INPUT:
  case INSTRUCTION_DECLARE:
  case INSTRUCTION_DEAD:
  case INSTRUCTION_ALLOCATE:
    transfer_forget(evaluator, state, instruction->target);
    break;
  case INSTRUCTION_CALL:
    return_from_call(intervals, evaluator, state, instruction);
    break;
  case INSTRUCTION_ASSUME:
  case INSTRUCTION_ASSERT:
    transfer_assume(evaluator, state, instruction->operands[0], true);
    break;
  case INSTRUCTION_UNSUPPORTED:
    state_free(state);
    break;
  case INSTRUCTION_STORE: // registers have no address
  case INSTRUCTION_COPY:
  case INSTRUCTION_FILL:
  case INSTRUCTION_FREE:
    break;
  }
}

static bool can_fail(Evaluator *evaluator, const IntervalState *state,
                     const Instruction *instruction) {
  if (instruction->kind != INSTRUCTION_ASSERT) {
    return state->is_reachable && instruction->kind == INSTRUCTION_UNSUPPORTED;
  }
  IntervalState failing = state_copy(state);
  transfer_assume(evaluator, &failing, instruction->operands[0], false);
  bool is_reachable = failing.is_reachable;
  state_free(&failing);
  return is_reachable;
}

// Takes over `state`. A block that returns keeps its last state as its first edge.
static void run_block(Intervals *intervals, const Function *function, const Block *block,
                      IntervalState state) {
  Evaluator *evaluator = &intervals->evaluator;
  BlockRanges *ranges = &ranges_of(intervals, function)->blocks[block->index];
  if (intervals->options.focus) {
    state_meet(&state, intervals->options.focus(intervals->options.focus_context, function, block));
  }
  if (evaluator->relations && state.is_reachable && ranges->incoming.count > 1) {
    relations_reduce(evaluator, &state);
  }
  state_replace(&ranges->start, state_copy(&state));
  for (size_t i = 0; i < block->instructions.count; i++) {
    const Instruction *instruction = &block->instructions.items[i];
    ranges->may_fail[i] = can_fail(evaluator, &state, instruction);
    if (instruction->kind == INSTRUCTION_CALL && state.is_reachable) {
      enter_callee(intervals, &state, instruction);
    }
    intervals_step(intervals, evaluator, &state, instruction);
  }
  if (block->exit.kind == EXIT_BRANCH) {
    state_replace(&ranges->edges[1], state_copy(&state));
    transfer_assume(evaluator, &ranges->edges[1], block->exit.value, false);
    transfer_assume(evaluator, &state, block->exit.value, true);
  }
  state_replace(&ranges->edges[0], state);

  evaluator->work += 1 + ranges->incoming.count;
  uint64_t units = evaluator->work - intervals->charged;
  intervals->charged = evaluator->work;
  intervals->gave_up |= evaluator_is_exhausted(evaluator) ||
                        deadline_passed_after(intervals->options.deadline, WORK_PER_UNIT * units);
}

// The hull of the edges into a block that leave the blocks before `end`.
static IntervalState incoming_state(const FunctionRanges *ranges, uint32_t block, uint32_t end) {
  IntervalState state = block == 0 ? state_copy(&ranges->entry) : (IntervalState){0};
  VECTOR_EACH(edge, &ranges->blocks[block].incoming) {
    if (*edge / 2 < end) {
      state_join(&state, &ranges->blocks[*edge / 2].edges[*edge % 2]);
    }
  }
  return state;
}

// Runs the loop once from `head`, and returns all that then arrives there.
static IntervalState run_iteration(Intervals *intervals, const Function *function, const Loop *loop,
                                   const IntervalState *head) {
  run_block(intervals, function, function->blocks.items[loop->head], state_copy(head));
  run_blocks(intervals, function, loop->head + 1, loop->end);
  return incoming_state(ranges_of(intervals, function), loop->head, loop->end);
}

static void run_loop(Intervals *intervals, const Function *function, const Loop *loop) {
  const FunctionRanges *ranges = ranges_of(intervals, function);
  // Starting afresh is more precise, but takes time exponential in the depth of the nest.
  IntervalState head =
      incoming_state(ranges, loop->head, is_hurried(intervals) ? loop->end : loop->head);
  IntervalState next = run_iteration(intervals, function, loop, &head);
  for (unsigned round = 0; !intervals->gave_up && !state_includes(&head, &next); round++) {
    widening_apply(&ranges->thresholds, &head, &next, effective_round(intervals, round));
    state_replace(&next, run_iteration(intervals, function, loop, &head));
  }
  // `head` now covers all executions, so what one more iteration gives does too.
  for (unsigned round = 0; round < NARROWING_ROUNDS; round++) {
    if (intervals->gave_up || is_hurried(intervals) || state_includes(&next, &head)) {
      break;
    }
    state_meet(&head, &next);
    state_replace(&next, run_iteration(intervals, function, loop, &head));
  }
  state_free(&head);
  state_free(&next);
}

static void run_blocks(Intervals *intervals, const Function *function, uint32_t first,
                       uint32_t end) {
  intervals->gave_up |= ++intervals->nesting > MAXIMUM_NESTING;
  for (uint32_t index = first; index < end && !intervals->gave_up;) {
    const Block *block = function->blocks.items[index];
    if (block_heads_loop(function, block)) {
      const Loop *loop = &function->loops.items[block->loop];
      run_loop(intervals, function, loop);
      index = loop->end;
    } else {
      run_block(intervals, function, block,
                incoming_state(ranges_of(intervals, function), index, index));
      index++;
    }
  }
  intervals->nesting--;
}

static void record_exit(Intervals *intervals, const Function *function) {
  FunctionRanges *ranges = ranges_of(intervals, function);
  IntervalState exit = {0};
  Interval result = interval_empty(function->result);
  VECTOR_EACH(item, &function->blocks) {
    const BlockExit *ending = &(*item)->exit;
    const IntervalState *state = &ranges->blocks[(*item)->index].edges[0];
    if (ending->kind == EXIT_RETURN && state->is_reachable) {
      state_join(&exit, state);
      if (ending->value) {
        result =
            interval_join(result, evaluate_expression(&intervals->evaluator, state, ending->value));
      }
    }
  }
  state_keep_globals(&exit);
  if (!state_includes(&ranges->exit, &exit) || !interval_includes(ranges->result, result)) {
    unsigned round = function->is_recursive ? effective_round(intervals, ranges->exit_rounds) : 0;
    ranges->exit_rounds += ranges->exit.is_reachable;
    widening_apply(&ranges->thresholds, &ranges->exit, &exit, round);
    ranges->result = widening_of_result(&ranges->thresholds, ranges->result, result, round);
    intervals->epoch += function->is_recursive;
  }
  state_free(&exit);
}

// A recursive call uses the exit that is known so far, so the run repeats until nothing grows.
static void run_function(Intervals *intervals, const Function *function) {
  FunctionRanges *ranges = ranges_of(intervals, function);
  const LinearList *outer_relations = intervals->evaluator.relations;
  intervals->evaluator.relations = relations_of(intervals, function);
  ranges->is_running = true;
  do {
    ranges->epoch = intervals->epoch;
    run_blocks(intervals, function, 0, (uint32_t)function->blocks.count);
    record_exit(intervals, function);
  } while (function->is_recursive && ranges->epoch != intervals->epoch && !intervals->gave_up);
  ranges->is_running = false;
  intervals->evaluator.relations = outer_relations;
}

static Interval initial_value(const Variable *global) {
  if (global->is_external || global->byte_count > 0) {
    return interval_top(global->type);
  }
  if (global->initializers.count == 0) {
    return interval_constant(global->type, 0);
  }
  const Expression *value = global->initializers.items[0].value;
  bool is_plain = value->kind == OPERATOR_CONSTANT && type_equal(value->type, global->type);
  return is_plain ? interval_constant(global->type, value->value) : interval_top(global->type);
}

static uint64_t default_budget(const Program *program) {
  uint64_t budget = BASE_BUDGET;
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      budget += BUDGET_PER_INSTRUCTION * (1 + (*block)->instructions.count);
    }
  }
  return budget;
}

Intervals *intervals_compute(const Program *program, const Effects *effects,
                             const IntervalOptions *options) {
  Intervals *intervals = memory_allocate(1, sizeof(*intervals));
  intervals->program = program;
  intervals->effects = effects;
  intervals->options = *options;
  intervals->functions = memory_allocate(program->functions.count, sizeof(FunctionRanges));
  intervals->evaluator.limit = options->budget ? options->budget : default_budget(program);

  IntervalState start = state_top();
  VECTOR_EACH(global, &program->globals) {
    if (!(*global)->in_memory) {
      state_put(&start, dimension_of(*global), initial_value(*global));
    }
  }
  enter_function(intervals, program->entry, &start);
  state_free(&start);
  if (intervals->gave_up) {
    intervals_free(intervals);
    return NULL;
  }
  return intervals;
}

void intervals_free(Intervals *intervals) {
  if (!intervals) {
    return;
  }
  VECTOR_EACH(function, &intervals->program->functions) {
    FunctionRanges *ranges = ranges_of(intervals, *function);
    for (size_t i = 0; ranges->blocks && i < (*function)->blocks.count; i++) {
      state_free(&ranges->blocks[i].start);
      state_free(&ranges->blocks[i].edges[0]);
      state_free(&ranges->blocks[i].edges[1]);
      VECTOR_FREE(&ranges->blocks[i].incoming);
    }
    state_free(&ranges->entry);
    state_free(&ranges->exit);
    VECTOR_FREE(&ranges->thresholds);
  }
  free(intervals->functions);
  arena_free(&intervals->arena);
  free(intervals);
}

const Program *intervals_program(const Intervals *intervals) {
  return intervals->program;
}

const Effects *intervals_effects(const Intervals *intervals) {
  return intervals->effects;
}

uint64_t intervals_work(const Intervals *intervals) {
  return intervals->evaluator.work;
}

Evaluator intervals_evaluator(const Intervals *intervals, const Function *function) {
  return (Evaluator){.relations = relations_of(intervals, function),
                     .limit = intervals->evaluator.limit};
}

const IntervalState *intervals_at_block(const Intervals *intervals, const Function *function,
                                        const Block *block) {
  const BlockRanges *blocks = ranges_of(intervals, function)->blocks;
  return blocks ? &blocks[block->index].start : &intervals->unreachable;
}

const IntervalState *intervals_at_return(const Intervals *intervals, const Function *function) {
  return &ranges_of(intervals, function)->exit;
}

Interval intervals_result(const Intervals *intervals, const Function *function) {
  const FunctionRanges *ranges = ranges_of(intervals, function);
  return ranges->blocks ? ranges->result : interval_empty(function->result);
}

bool intervals_may_take(const Intervals *intervals, const Function *function, const Block *block,
                        unsigned successor) {
  const BlockRanges *blocks = ranges_of(intervals, function)->blocks;
  return blocks && blocks[block->index].edges[successor].is_reachable;
}

bool intervals_may_fail(const Intervals *intervals, const Function *function, const Block *block,
                        size_t position) {
  const BlockRanges *blocks = ranges_of(intervals, function)->blocks;
  return blocks && blocks[block->index].may_fail[position];
}

bool intervals_are_safe(const Intervals *intervals) {
  VECTOR_EACH(function, &intervals->program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      for (size_t i = 0; i < (*block)->instructions.count; i++) {
        if (intervals_may_fail(intervals, *function, *block, i)) {
          return false;
        }
      }
    }
  }
  return true;
}
