// Executes instructions symbolically.
#include "symex/execute/instructions.h"

#include "ir/input_range.h"
#include "symex/execute/control.h"
#include "symex/execute/evaluate.h"
#include "symex/execute/listing.h"
#include "symex/memory/access.h"
#include "symex/memory/blocks.h"
#include "symex/memory/cells.h"
#include "symex/state/path_facts.h"

enum {
  // Calls nest on the native stack.
  DEEPEST_CALL = 100000,
};

static void set_slot(Executor *executor, const Frame *frame, SymbolicState *state,
                     const Instruction *instruction, SymbolicValue value) {
  trie_put(&executor->pool, &state->registers, frame_slot(frame, instruction->target),
           value_pack(value));
  if (executor->ssa_stream && value.bits) {
    listing_write(executor, state, instruction, value);
  }
}

static void give_up(Executor *executor, SymbolicState *state, const char *construct,
                    Location location) {
  VECTOR_PUSH(
      &executor->unsupported,
      (Frontier){executor_arrival(executor, guard_term(state->guard)), construct, location});
  state_release(executor, state);
}

// Values outside the input's range fail an assumption before they can matter, so leaving them out
// keeps every verdict, and lets the back end build narrow circuits.
static void run_input(Executor *executor, const Frame *frame, SymbolicState *state,
                      const Block *block, size_t position) {
  const Instruction *instruction = &block->instructions.items[position];
  Type type = instruction->target->type;
  uint64_t key = executor_visit_site(executor, instruction->site);
  InputRange range = {type_minimum(type), type_maximum(type)};
  if (type_is_integer(type)) {
    range = input_range(block, position);
  }
  Term value = range.low == type_minimum(type) && range.high == type_maximum(type)
                   ? term_variable(executor->terms, type.width, key)
                   : term_bounded_variable(executor->terms, type.width, key, type_is_signed(type),
                                           range.low, range.high);
  if (executor->keeps_choices) {
    VECTOR_PUSH(&executor->choices,
                (SymbolicChoice){instruction->site, guard_term(state->guard), value, 0});
  }
  set_slot(executor, frame, state, instruction, (SymbolicValue){value, TERM_NONE});
}

static void kill_objects(Executor *executor, SymbolicState *state, SymbolicValue pointer,
                         bool is_free) {
  TermStore *terms = executor->terms;
  Term is_start =
      term_equal(terms, pointer.bits, term_constant(terms, executor->program->pointer_width, 0));
  ReferentList referents = access_referents(executor, state, pointer, true);
  VECTOR_EACH(referent, &referents) {
    if (!is_free || objects_get(executor, referent->object)->is_heap) {
      objects_kill(executor, state, referent->object,
                   term_and(terms, is_start, referent->condition));
    }
  }
  VECTOR_FREE(&referents);
}

static void run_dead(Executor *executor, const Frame *frame, SymbolicState *state,
                     const Instruction *instruction) {
  uint64_t packed = trie_get(state->registers, frame_slot(frame, instruction->target));
  if (instruction->target->in_memory) {
    // The slot stays, so that the variable's address is a dangling pointer.
    if (packed) {
      kill_objects(executor, state, value_unpack(packed), false);
    }
  } else if (instruction->target->owner) {
    set_slot(executor, frame, state, instruction, (SymbolicValue){0});
  }
}

static void create_object(Executor *executor, Frame *frame, SymbolicState *state,
                          const Instruction *instruction, SymbolicObject description) {
  TermStore *terms = executor->terms;
  unsigned width = executor->program->pointer_width;
  description.size = instruction->operand_count > 0
                         ? evaluate(executor, frame, state, instruction->operands[0]).bits
                         : term_constant(terms, width, instruction->target->size);
  uint32_t object = objects_create(executor, state, instruction->site, description);
  if (!object) {
    give_up(executor, state, "more than 16 million objects", instruction->location);
    return;
  }
  if (!description.is_heap) {
    VECTOR_PUSH(&frame->objects, object);
  }
  set_slot(executor, frame, state, instruction,
           (SymbolicValue){term_constant(terms, width, 0), objects_term(executor, object)});
}

static void run_store(Executor *executor, const Frame *frame, SymbolicState *state,
                      const Instruction *instruction) {
  SymbolicValue pointer = evaluate(executor, frame, state, instruction->operands[0]);
  SymbolicValue value = evaluate(executor, frame, state, instruction->operands[1]);
  Term size = term_constant(executor->terms, executor->program->pointer_width,
                            cells_value_size(executor, value));
  access_note(executor, state, pointer, size, true, TERM_TRUE);
  access_write(executor, state, pointer, value, TERM_TRUE);
  if (executor->ssa_stream) {
    listing_write(executor, state, instruction, value);
  }
}

static void run_block_operation(Executor *executor, const Frame *frame, SymbolicState *state,
                                const Instruction *instruction) {
  SymbolicValue destination = evaluate(executor, frame, state, instruction->operands[0]);
  SymbolicValue source = evaluate(executor, frame, state, instruction->operands[1]);
  Term size = path_facts_simplify(executor, state,
                                  evaluate(executor, frame, state, instruction->operands[2]).bits);
  access_note(executor, state, destination, size, true, TERM_TRUE);
  if (instruction->kind == INSTRUCTION_FILL) {
    blocks_fill(executor, state, destination, source.bits, size);
  } else {
    access_note(executor, state, source, size, false, TERM_TRUE);
    blocks_copy(executor, state, destination, source, size);
  }
}

static void run_on_memory(Executor *executor, Frame *frame, SymbolicState *state,
                          const Instruction *instruction) {
  if (executor->forgets_memory) {
    return;
  }
  switch (instruction->kind) {
  case INSTRUCTION_DECLARE:
    run_dead(executor, frame, state, instruction);
    create_object(executor, frame, state, instruction,
                  (SymbolicObject){.variable = instruction->target});
    break;
  case INSTRUCTION_ALLOCATE:
    create_object(executor, frame, state, instruction,
                  (SymbolicObject){.is_zeroed = instruction->is_zeroed,
                                   .is_heap = !instruction->is_on_stack,
                                   .is_unaligned = instruction->is_unaligned});
    break;
  case INSTRUCTION_FREE:
    kill_objects(executor, state, evaluate(executor, frame, state, instruction->operands[0]), true);
    break;
  case INSTRUCTION_STORE:
    run_store(executor, frame, state, instruction);
    break;
  default:
    run_block_operation(executor, frame, state, instruction);
    break;
  }
}

static void run_call(Executor *executor, const Frame *frame, SymbolicState *state,
                     const Instruction *instruction) {
  if (frame->depth >= DEEPEST_CALL) {
    give_up(executor, state, "calls nested more than 100000 deep", instruction->location);
    return;
  }
  Frame callee = control_frame(executor, frame, instruction->callee);
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    SymbolicValue argument = evaluate(executor, frame, state, instruction->operands[i]);
    trie_put(&executor->pool, &state->registers, callee.first_slot + i, value_pack(argument));
  }
  if (instruction->callee->is_recursive) {
    executor->policy.run_recursion(executor, &callee, state, instruction->location);
  } else {
    control_run_function(executor, &callee, state);
  }
  if (state->is_reachable) {
    SymbolicValue result = value_unpack(trie_get(state->registers, frame_result_slot(&callee)));
    trie_remove_range(&executor->pool, &state->registers, callee.first_slot, UINT64_MAX);
    if (instruction->target) {
      set_slot(executor, frame, state, instruction, result);
    }
  }
}

static void run_condition(Executor *executor, const Frame *frame, SymbolicState *state,
                          const Instruction *instruction) {
  Term condition = evaluate_condition(executor, frame, state, instruction->operands[0]);
  if (executor->ssa_stream) {
    listing_write(executor, state, instruction, (SymbolicValue){condition, TERM_NONE});
  }
  if (condition == TERM_TRUE) {
    return;
  }
  executor->decisions++;
  if (instruction->kind == INSTRUCTION_ASSUME) {
    state_assume(executor, state, condition);
    return;
  }
  executor->policy.check(executor, state, instruction, condition);
  // The facts stay true up to the first violation on a path, which is the only one that counts.
  if (state->is_reachable && !path_facts_learn(executor, state, condition)) {
    state_release(executor, state);
  }
}

void instructions_run(Executor *executor, Frame *frame, SymbolicState *state, const Block *block,
                      size_t position) {
  const Instruction *instruction = &block->instructions.items[position];
  switch (instruction->kind) {
  case INSTRUCTION_ASSIGN: {
    SymbolicValue value = evaluate(executor, frame, state, instruction->operands[0]);
    path_facts_propagate(executor, state, value.bits);
    set_slot(executor, frame, state, instruction, value);
    break;
  }
  case INSTRUCTION_INPUT:
  case INSTRUCTION_DECLARE:
    if (instruction->target->in_memory) {
      run_on_memory(executor, frame, state, instruction);
    } else {
      run_input(executor, frame, state, block, position);
    }
    break;
  case INSTRUCTION_DEAD:
    run_dead(executor, frame, state, instruction);
    break;
  case INSTRUCTION_STORE:
  case INSTRUCTION_COPY:
  case INSTRUCTION_FILL:
  case INSTRUCTION_ALLOCATE:
  case INSTRUCTION_FREE:
    run_on_memory(executor, frame, state, instruction);
    break;
  case INSTRUCTION_CALL:
    run_call(executor, frame, state, instruction);
    break;
  case INSTRUCTION_ASSUME:
  case INSTRUCTION_ASSERT:
    run_condition(executor, frame, state, instruction);
    break;
  case INSTRUCTION_UNSUPPORTED:
    give_up(executor, state, instruction->text, instruction->location);
    break;
  }
}
