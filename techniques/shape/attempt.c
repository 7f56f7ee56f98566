// Paths run from one kept state to the next. A state is a place, with the calls that led there, and
// a joined heap; it is run again whenever that heap grows. Every cycle passes a loop head, where a
// state is always kept, so when none is waiting the states cover every execution.
#include "techniques/shape/attempt.h"

#include "ir/liveness.h"
#include "ir/predecessors.h"
#include "support/map.h"
#include "support/memory.h"
#include "techniques/shape/fold.h"
#include "techniques/shape/join.h"
#include "techniques/shape/single.h"
#include "techniques/shape/step.h"

#include <string.h>

enum {
  MOST_CALLS = 12,
  // A path with this many cases ends where control flow joins, lest the cases multiply.
  SPLITS_BEFORE_JOIN = 4,
  MOST_BYTES = 16 << 20,
  WORK_BETWEEN_POLLS = 20000,
  WORK_PER_UNIT = 34, // of CasePath.work
};

typedef struct Position {
  uint32_t function;
  uint32_t block;
  uint32_t instruction; // in a caller: the call
} Position;

typedef struct Place {
  uint32_t depth;
  Position calls[MOST_CALLS]; // zero from `depth` on
  Position current;
} Place;

typedef struct State {
  Place place;
  Heap heap;
  size_t bytes;
  bool is_waiting;
} State;

typedef struct FunctionFlow {
  Liveness *liveness;
  Predecessors predecessors;
} FunctionFlow;

typedef struct Explorer {
  const Attempt *attempt;
  const Program *program;
  FunctionFlow *flow; // by function, filled on demand
  VECTOR(State) states;
  Map state_by_key;
  IndexList queue;
  size_t bytes;
  uint64_t next_poll;
  CasePath path;
  State origin; // of the current path; a copy, since the path may change the state that it left
  Place place;
  Heap heap;
  HeapEvaluator evaluator;
} Explorer;

static const Function *function_at(const Explorer *explorer, Position position) {
  return explorer->program->functions.items[position.function];
}

static const Block *block_at(const Explorer *explorer, Position position) {
  return function_at(explorer, position)->blocks.items[position.block];
}

static const FunctionFlow *flow_of(Explorer *explorer, const Function *function) {
  FunctionFlow *flow = &explorer->flow[function->index];
  if (!flow->liveness) {
    flow->liveness = liveness_compute(function);
    flow->predecessors = predecessors_compute(function);
  }
  return flow;
}

static bool is_read_after_call(Explorer *explorer, Position call, const Variable *variable) {
  const Block *block = block_at(explorer, call);
  if (block->instructions.items[call.instruction].target == variable) {
    return false;
  }
  for (size_t i = call.instruction + 1; i < block->instructions.count; i++) {
    const Instruction *instruction = &block->instructions.items[i];
    explorer->path.work++;
    for (uint32_t k = 0; k < instruction->operand_count; k++) {
      if (expression_mentions(instruction->operands[k], variable)) {
        return true;
      }
    }
    if (instruction->target == variable) {
      return false;
    }
  }
  bool is_read = block->exit.value && expression_mentions(block->exit.value, variable);
  for (unsigned i = 0; i < block_successor_count(block); i++) {
    is_read |= liveness_is_live(flow_of(explorer, variable->owner)->liveness,
                                block->exit.successors[i], variable);
  }
  return is_read;
}

static bool is_needed(Explorer *explorer, const Variable *variable) {
  if (!variable->owner || variable->in_memory ||
      (explorer->attempt->keeps_named_pointers && !variable->is_temporary &&
       variable->type.kind == TYPE_POINTER)) {
    return true;
  }
  const Place *place = &explorer->place;
  for (uint32_t i = 0; i < place->depth; i++) {
    if (place->calls[i].function == variable->owner->index) {
      return is_read_after_call(explorer, place->calls[i], variable);
    }
  }
  return liveness_is_live(flow_of(explorer, variable->owner)->liveness,
                          block_at(explorer, place->current), variable);
}

// Ends the variables of `leaving`, or if that is NULL those that are not needed.
static void end_variables(Explorer *explorer, const Function *leaving) {
  const HeapNode *variables = heap_node(&explorer->heap, NODE_VARIABLES);
  for (size_t i = variables->fields.count; i-- > 0;) {
    const Variable *variable = explorer->program->variables.items[variables->fields.items[i].start];
    if (leaving ? variable->owner == leaving : !is_needed(explorer, variable)) {
      step_end_variable(&explorer->heap, variable);
    }
  }
}

static void count_bytes(Explorer *explorer, State *state) {
  explorer->bytes -= state->bytes;
  state->bytes = sizeof(State) + state->heap.nodes.capacity * sizeof(HeapNode) +
                 state->heap.orders.capacity * sizeof(Order);
  VECTOR_EACH(node, &state->heap.nodes) {
    state->bytes += node->fields.capacity * sizeof(HeapValue);
  }
  explorer->bytes += state->bytes;
}

static void keep_state(Explorer *explorer, bool widens) {
  const Attempt *attempt = explorer->attempt;
  end_variables(explorer, NULL);
  fold_heap(&explorer->heap,
            (FoldOptions){explorer->program->tracks_leaks, attempt->later_field_owns});
  Keys keys;
  keys_compute(&explorer->heap, attempt->precision, attempt->landmarks, &keys);
  uint64_t key = hash_combine(keys.of_heap, hash_bytes(&explorer->place, sizeof(Place)));
  if (!map_get(&explorer->state_by_key, key)) {
    VECTOR_PUSH(&explorer->states, (State){.place = explorer->place});
    map_put(&explorer->state_by_key, key, explorer->states.count);
  }
  uint32_t index = (uint32_t)map_get(&explorer->state_by_key, key) - 1;
  State *state = &explorer->states.items[index];
  if (memcmp(&state->place, &explorer->place, sizeof(Place)) != 0) {
    path_stop(&explorer->path, STOP_UNPROVED);
  }
  if (join_heaps(&state->heap, &explorer->heap, &keys, widens ? attempt->landmarks : NULL)) {
    count_bytes(explorer, state);
    if (!state->is_waiting) {
      state->is_waiting = true;
      VECTOR_PUSH(&explorer->queue, index);
    }
  }
}

static void jump(Explorer *explorer, const Block *block) {
  Position *current = &explorer->place.current;
  const Function *function = function_at(explorer, *current);
  current->block = block->index;
  current->instruction = 0;
  bool heads_loop = block_heads_loop(function, block);
  if (heads_loop ||
      (explorer->path.depth >= SPLITS_BEFORE_JOIN &&
       predecessors_count(&flow_of(explorer, function)->predecessors, block->index) > 1)) {
    keep_state(explorer, heads_loop);
    path_stop(&explorer->path, STOP_FINISHED);
  }
}

// Without recursion each variable has one instance, so no argument reads a parameter.
static void call(Explorer *explorer, const Instruction *instruction) {
  Place *place = &explorer->place;
  const Function *callee = instruction->callee;
  bool is_active = callee->index == place->current.function;
  for (uint32_t i = 0; i < place->depth; i++) {
    is_active |= callee->index == place->calls[i].function;
  }
  if (is_active || place->depth == MOST_CALLS) {
    path_stop(&explorer->path, STOP_UNSUPPORTED);
  }
  for (uint32_t i = 0; i < callee->parameter_count; i++) {
    single_set(&explorer->heap, callee->locals.items[i],
               evaluator_value(&explorer->evaluator, instruction->operands[i]));
  }
  place->calls[place->depth++] = place->current;
  place->current = (Position){.function = callee->index};
}

static void leave(Explorer *explorer, const Expression *result) {
  Place *place = &explorer->place;
  HeapValue value =
      result ? evaluator_value(&explorer->evaluator, result) : value_of_kind(VALUE_ANY);
  if (place->depth == 0) {
    path_stop(&explorer->path, STOP_FINISHED);
  }
  Position caller = place->calls[--place->depth];
  place->calls[place->depth] = (Position){0};
  const Variable *target =
      block_at(explorer, caller)->instructions.items[caller.instruction++].target;
  if (target) {
    single_set(&explorer->heap, target, value);
  }
  end_variables(explorer, function_at(explorer, place->current));
  place->current = caller;
}

static void take_exit(Explorer *explorer, const BlockExit *exit) {
  switch (exit->kind) {
  case EXIT_GOTO:
    jump(explorer, exit->successors[0]);
    break;
  case EXIT_BRANCH:
    jump(explorer, exit->successors[evaluator_holds(&explorer->evaluator, exit->value) ? 0 : 1]);
    break;
  case EXIT_RETURN:
    leave(explorer, exit->value);
    break;
  case EXIT_HALT:
    path_stop(&explorer->path, STOP_FINISHED);
  }
}

static void check_budget(Explorer *explorer) {
  if (++explorer->path.work < explorer->next_poll) {
    return;
  }
  explorer->next_poll = explorer->path.work + WORK_BETWEEN_POLLS;
  if (explorer->path.work > explorer->attempt->work_limit || explorer->bytes > MOST_BYTES ||
      deadline_passed_after(explorer->attempt->deadline,
                            (Work)WORK_PER_UNIT * WORK_BETWEEN_POLLS)) {
    path_stop(&explorer->path, STOP_TOO_COSTLY);
  }
}

static void run_path(void *context) {
  Explorer *explorer = context;
  explorer->place = explorer->origin.place;
  heap_copy(&explorer->heap, &explorer->origin.heap);
  if (explorer->heap.nodes.count == 0) {
    heap_add_node(&explorer->heap, &(HeapNode){.kind = NODE_SINGLE});
    VECTOR_PUSH(&explorer->heap.orders, (Order){0});
    step_start(&explorer->evaluator);
  }
  for (;;) {
    check_budget(explorer);
    Position *current = &explorer->place.current;
    const Block *block = block_at(explorer, *current);
    if (current->instruction == block->instructions.count) {
      take_exit(explorer, &block->exit);
      continue;
    }
    const Instruction *instruction = &block->instructions.items[current->instruction];
    if (instruction->kind == INSTRUCTION_CALL) {
      call(explorer, instruction);
    } else {
      step_instruction(&explorer->evaluator, function_at(explorer, *current), instruction);
      if (instruction->kind == INSTRUCTION_ALLOCATE) {
        uint32_t node = single_get(&explorer->heap, instruction->target).node;
        heap_node(&explorer->heap, node)->site =
            (uint32_t)hash_bytes(&explorer->place, sizeof(Place));
      }
      current->instruction++;
    }
  }
}

static void explorer_free(Explorer *explorer) {
  for (size_t i = 0; i < explorer->program->functions.count; i++) {
    if (explorer->flow[i].liveness) {
      liveness_free(explorer->flow[i].liveness);
      predecessors_free(&explorer->flow[i].predecessors);
    }
  }
  free(explorer->flow);
  VECTOR_EACH(state, &explorer->states) {
    heap_free(&state->heap);
  }
  VECTOR_FREE(&explorer->states);
  map_free(&explorer->state_by_key);
  VECTOR_FREE(&explorer->queue);
  VECTOR_FREE(&explorer->path.splits);
  heap_free(&explorer->origin.heap);
  heap_free(&explorer->heap);
}

AttemptResult attempt_run(const Attempt *attempt) {
  const Program *program = attempt->program;
  Explorer explorer = {.attempt = attempt,
                       .program = program,
                       .flow = memory_allocate(program->functions.count, sizeof(FunctionFlow))};
  explorer.evaluator = (HeapEvaluator){program, &explorer.heap};
  explorer.origin.place.current.function = program->entry->index;
  explorer.origin.heap.path = &explorer.path;
  PathStop stop = path_follow_all(&explorer.path, run_path, &explorer);
  for (size_t next = 0; next < explorer.queue.count && stop == STOP_FINISHED; next++) {
    State *state = &explorer.states.items[explorer.queue.items[next]];
    state->is_waiting = false;
    explorer.origin.place = state->place;
    heap_copy(&explorer.origin.heap, &state->heap);
    stop = path_follow_all(&explorer.path, run_path, &explorer);
  }
  AttemptResult result = {stop, explorer.path.work, explorer.states.count};
  explorer_free(&explorer);
  return result;
}
