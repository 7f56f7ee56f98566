// Adds up the changes along all paths through a loop's body. Inner loops are done first, and count
// as any number of their own steps.
#include "analysis/monotonicity.h"

#include "analysis/intervals/relations.h"
#include "support/memory.h"

enum {
  MAXIMUM_STEPS = 32,
  MAXIMUM_CLOCKS = 3,
};

// The changes since the head, by position in the loop's VariableStepList.
typedef struct Progress {
  bool is_reached;
  Range changes[MAXIMUM_STEPS];
} Progress;

typedef struct Walk {
  const Intervals *intervals;
  const Function *function;
  const Loop *loop;
  const VariableStepList *all_steps;
  VariableStepList *steps;
  Evaluator evaluator;
  Progress *arrivals; // at each block of the loop; at the head, those that come back
} Walk;

static const Range UNKNOWN_CHANGE = {-STEP_UNBOUNDED, STEP_UNBOUNDED};

static Range add_changes(Range left, Range right) {
  Range sum = range_add(left, right);
  bool has_low = left.low > -STEP_UNBOUNDED && right.low > -STEP_UNBOUNDED;
  bool has_high = left.high < STEP_UNBOUNDED && right.high < STEP_UNBOUNDED;
  return range_meet(UNKNOWN_CHANGE, (Range){has_low ? sum.low : -STEP_UNBOUNDED,
                                            has_high ? sum.high : STEP_UNBOUNDED});
}

static Range change_by_assignment(Walk *walk, const IntervalState *state, VariableStep *step,
                                  const Expression *value) {
  Linear form = relations_wrapped_form(&walk->evaluator, state, value);
  if (linear_coefficient(&form, step->variable) != 1) {
    return UNKNOWN_CHANGE;
  }
  Interval top = interval_top(step->variable->type);
  step->may_wrap |=
      !range_includes((Range){top.low, top.high}, relations_bound(&walk->evaluator, state, &form));
  linear_substitute(&form, step->variable, &(Linear){0});
  return range_meet(UNKNOWN_CHANGE, relations_bound(&walk->evaluator, state, &form));
}

static void pass_instruction(Walk *walk, const IntervalState *state, const Instruction *instruction,
                             Progress *progress) {
  for (size_t i = 0; i < walk->steps->count; i++) {
    VariableStep *step = &walk->steps->items[i];
    if (instruction->kind == INSTRUCTION_ASSIGN && instruction->target == step->variable) {
      progress->changes[i] = add_changes(
          progress->changes[i], change_by_assignment(walk, state, step, instruction->operands[0]));
    } else if (instruction->target == step->variable ||
               (instruction->kind == INSTRUCTION_CALL &&
                effects_call_writes(intervals_effects(walk->intervals), instruction->callee,
                                    step->variable))) {
      progress->changes[i] = UNKNOWN_CHANGE;
    }
  }
}

static void pass_inner_loop(const Walk *walk, uint32_t inner, Progress *progress) {
  const WriteSet *writes =
      effects_of_loop(intervals_effects(walk->intervals), walk->function, inner);
  for (size_t i = 0; i < walk->steps->count; i++) {
    const Variable *variable = walk->steps->items[i].variable;
    if (write_set_contains(writes, variable)) {
      const VariableStep *step = step_find(&walk->all_steps[inner], variable);
      Range change = step ? step->change : UNKNOWN_CHANGE;
      Range repeated = {change.low < 0 ? -STEP_UNBOUNDED : 0, change.high > 0 ? STEP_UNBOUNDED : 0};
      progress->changes[i] = add_changes(progress->changes[i], repeated);
    }
  }
}

static void arrive(const Walk *walk, const Block *target, const Progress *progress) {
  Progress *arrival = &walk->arrivals[target->index - walk->loop->head];
  for (size_t i = 0; i < walk->steps->count; i++) {
    arrival->changes[i] = arrival->is_reached
                              ? range_join(arrival->changes[i], progress->changes[i])
                              : progress->changes[i];
  }
  arrival->is_reached = true;
}

static void pass_block(Walk *walk, const Block *block, Progress progress) {
  IntervalState state = state_copy(intervals_at_block(walk->intervals, walk->function, block));
  for (size_t i = 0; i < block->instructions.count && state.is_reachable; i++) {
    pass_instruction(walk, &state, &block->instructions.items[i], &progress);
    intervals_step(walk->intervals, &walk->evaluator, &state, &block->instructions.items[i]);
  }
  state_free(&state);
  for (unsigned i = 0; i < block_successor_count(block); i++) {
    const Block *target = block->exit.successors[i];
    bool repeats_inner_loop = target->index <= block->index && target->index != walk->loop->head;
    if (loop_contains(walk->loop, target) && !repeats_inner_loop &&
        intervals_may_take(walk->intervals, walk->function, block, i)) {
      arrive(walk, target, &progress);
    }
  }
}

static void walk_loop(Walk *walk) {
  const Loop *loop = walk->loop;
  walk->arrivals = memory_allocate(loop->end - loop->head, sizeof(Progress));
  pass_block(walk, walk->function->blocks.items[loop->head], (Progress){0});
  for (uint32_t index = loop->head + 1; index < loop->end; index++) {
    const Block *block = walk->function->blocks.items[index];
    Progress *progress = &walk->arrivals[index - loop->head];
    if (block_heads_loop(walk->function, block)) {
      pass_inner_loop(walk, (uint32_t)block->loop, progress);
    }
    if (progress->is_reached) {
      pass_block(walk, block, *progress);
    }
  }
  for (size_t i = 0; i < walk->steps->count; i++) {
    walk->steps->items[i].change = walk->arrivals[0].changes[i];
  }
  free(walk->arrivals);
}

VariableStepList *monotonicity_steps(const Intervals *intervals, const Function *function) {
  VariableStepList *steps = memory_allocate(function->loops.count, sizeof(*steps));
  for (uint32_t loop = (uint32_t)function->loops.count; loop-- > 0;) {
    const Block *head = function->blocks.items[function->loops.items[loop].head];
    if (!intervals_at_block(intervals, function, head)->is_reachable) {
      continue;
    }
    const WriteSet *writes = effects_of_loop(intervals_effects(intervals), function, loop);
    VECTOR_EACH(variable, &writes->variables) {
      if (!(*variable)->in_memory && relations_cover((*variable)->type) &&
          steps[loop].count < MAXIMUM_STEPS) {
        VECTOR_PUSH(&steps[loop], (VariableStep){.variable = *variable});
      }
    }
    walk_loop(&(Walk){.intervals = intervals,
                      .function = function,
                      .loop = &function->loops.items[loop],
                      .all_steps = steps,
                      .steps = &steps[loop],
                      .evaluator = intervals_evaluator(intervals, function)});
  }
  return steps;
}

void monotonicity_free(VariableStepList *steps, const Function *function) {
  for (size_t i = 0; i < function->loops.count; i++) {
    VECTOR_FREE(&steps[i]);
  }
  free(steps);
}

const VariableStep *step_find(const VariableStepList *steps, const Variable *variable) {
  VECTOR_EACH(step, steps) {
    if (step->variable == variable) {
      return step;
    }
  }
  return NULL;
}

Direction step_direction(const VariableStep *step) {
  if (step->change.low == 0 && step->change.high == 0) {
    return DIRECTION_CONSTANT;
  }
  if (step->may_wrap || (step->change.low < 0 && step->change.high > 0)) {
    return DIRECTION_UNKNOWN;
  }
  return step->change.low >= 0 ? DIRECTION_RISING : DIRECTION_FALLING;
}

const char *direction_name(Direction direction) {
  static const char *const names[] = {"constant", "rising", "falling", "unknown"};
  return names[direction];
}

// A clock moves in every iteration, and always the same way.
static bool is_clock(const VariableStep *step) {
  return step->change.low > 0 || step->change.high < 0;
}

static Range speed_of(const VariableStep *clock) {
  return range_scale(clock->change, clock->change.low > 0 ? 1 : -1);
}

SignedBits monotonicity_trip_count(const VariableStepList *steps, const IntervalState *head) {
  SignedBits count = STEP_UNBOUNDED;
  VECTOR_EACH(step, steps) {
    if (is_clock(step) && !step->may_wrap) {
      Interval value = state_value(head, step->variable);
      count = key_minimum(count, (value.high - value.low) / speed_of(step).low);
    }
  }
  return count;
}

static void add_ratio(const VariableStep *step, SignedBits change, const VariableStep *clock,
                      SignedBits speed, LinearList *relations, size_t limit) {
  Linear moving = linear_of_variable(step->variable);
  Linear time = linear_of_variable(clock->variable);
  Linear relation = {0};
  if (relations->count < limit && linear_accumulate(&relation, &moving, speed) &&
      linear_accumulate(&relation, &time, clock->change.low > 0 ? -change : change)) {
    linear_list_add(relations, relation);
  }
}

void monotonicity_add_relations(const VariableStepList *steps, LinearList *relations,
                                size_t limit) {
  unsigned clocks = 0;
  VECTOR_EACH(clock, steps) {
    if (!is_clock(clock) || ++clocks > MAXIMUM_CLOCKS) {
      continue;
    }
    Range speed = speed_of(clock);
    VECTOR_EACH(step, steps) {
      Range change = step->change;
      add_ratio(step, change.high, clock, change.high > 0 ? speed.low : speed.high, relations,
                limit);
      add_ratio(step, change.low, clock, change.low < 0 ? speed.low : speed.high, relations, limit);
    }
  }
}
