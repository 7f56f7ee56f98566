// Turns a function's calls of itself into a loop, where the call is its last act, or its result is
// only added to or multiplied by a value. Wrapping sums and products may be taken in any order, so
// an accumulator holds what the outer calls would still apply.
#include "ir/simplify/passes.h"

// A block that ends with a call of its own function, and returns `pending` applied to the result.
typedef struct TailCall {
  Block *block;
  Operator kind;             // ADD or MULTIPLY
  const Expression *pending; // NULL if the result is returned as it is
} TailCall;

static void note_shared_state(void *found, const Expression *node) {
  *(bool *)found |=
      node->reads_memory || (node->kind == OPERATOR_VARIABLE && !node->variable->owner);
}

static bool is_variable(const Expression *expression, const Variable *variable) {
  return expression->kind == OPERATOR_VARIABLE && expression->variable == variable;
}

static bool match_result(Arena *arena, const Expression *value, const Variable *result,
                         TailCall *tail) {
  if (is_variable(value, result)) {
    return true;
  }
  bool is_difference = value->kind == OPERATOR_SUBTRACT;
  if (value->kind != OPERATOR_ADD && value->kind != OPERATOR_MULTIPLY && !is_difference) {
    return false;
  }
  unsigned side = !is_difference && is_variable(value->operands[1], result);
  const Expression *other = value->operands[!side];
  bool call_may_change_it = false;
  expression_visit(other, note_shared_state, &call_may_change_it);
  tail->kind = is_difference ? OPERATOR_ADD : (Operator)value->kind;
  tail->pending = is_difference ? fold_unary(arena, OPERATOR_NEGATE, other) : other;
  return is_variable(value->operands[side], result) && !expression_mentions(other, result) &&
         !call_may_change_it && value->depth < EXPRESSION_MAXIMUM_DEPTH;
}

static bool match_tail_call(Arena *arena, const Function *function, Block *block, TailCall *tail) {
  if (block->instructions.count == 0 || VECTOR_LAST(&block->instructions).callee != function) {
    return false;
  }
  const BlockExit *exit = &block->exit;
  if (exit->kind == EXIT_GOTO && exit->successors[0]->instructions.count == 0) {
    exit = &exit->successors[0]->exit;
  }
  const Variable *result = VECTOR_LAST(&block->instructions).target;
  *tail = (TailCall){.block = block};
  if (exit->kind != EXIT_RETURN || (result && !result->owner)) {
    return false;
  }
  return !exit->value || (result && match_result(arena, exit->value, result, tail));
}

// Whether each call needs storage of its own, or must be told apart from the others.
static bool needs_frames(const Program *program, const Function *function) {
  EACH_INSTRUCTION(instruction, function) {
    if (instruction->is_on_stack || (instruction->target && instruction->target->in_memory)) {
      return true;
    }
  }
  return program->tracks_leaks;
}

static void replace_call(Program *program, Function *function, const TailCall *tail,
                         Variable *accumulator, Block *head) {
  Arena *arena = &program->arena;
  InstructionList *instructions = &tail->block->instructions;
  Instruction call = VECTOR_POP(instructions);
  if (tail->pending) {
    const Expression *total =
        fold_binary(arena, tail->kind, expression_variable(arena, accumulator), tail->pending);
    VECTOR_PUSH(instructions, instruction_assign(program, call.location, accumulator, total));
  }
  for (uint32_t i = 0; i < call.operand_count; i++) {
    Variable *held = program_add_temporary(program, function, call.operands[i]->type);
    VECTOR_PUSH(instructions, instruction_assign(program, call.location, held, call.operands[i]));
    call.operands[i] = expression_variable(arena, held);
  }
  for (uint32_t i = 0; i < call.operand_count; i++) {
    VECTOR_PUSH(instructions, instruction_assign(program, call.location, function->locals.items[i],
                                                 call.operands[i]));
  }
  edit_goto(tail->block, head);
}

static void apply_accumulator(Program *program, Function *function, Variable *accumulator,
                              Operator kind) {
  Arena *arena = &program->arena;
  VECTOR_EACH(entry, &function->blocks) {
    BlockExit *exit = &(*entry)->exit;
    if (exit->kind == EXIT_RETURN) {
      exit->value = edit_limit_depth(
          program, function, *entry, exit->location,
          fold_binary(arena, kind, expression_variable(arena, accumulator), exit->value));
    }
  }
  Block *start = program_add_block(program, function);
  VECTOR_PUSH(
      &start->instructions,
      instruction_assign(program, function->location, accumulator,
                         expression_constant(arena, accumulator->type, kind == OPERATOR_MULTIPLY)));
  edit_goto(start, function->blocks.items[0]);
  VECTOR_LAST(&function->blocks) = function->blocks.items[0];
  function->blocks.items[0] = start;
}

// `v = e; goto end; ... end: return v` becomes `return e`, which shows what follows a call.
static bool return_early(Block *block) {
  const Block *next = block->exit.successors[0];
  if (block->exit.kind != EXIT_GOTO || block->instructions.count == 0 ||
      next->instructions.count > 0 || next->exit.kind != EXIT_RETURN || !next->exit.value) {
    return false;
  }
  const Instruction *last = &VECTOR_LAST(&block->instructions);
  if (last->kind != INSTRUCTION_ASSIGN || !last->target->owner ||
      !is_variable(next->exit.value, last->target)) {
    return false;
  }
  block->exit = next->exit;
  block->exit.value = last->operands[0];
  block->instructions.count--;
  return true;
}

static bool make_loop(Simplifier *simplifier, Function *function) {
  Program *program = simplifier->program;
  VECTOR(TailCall) tails = {0};
  Operator kind = OPERATOR_CONSTANT;
  bool is_uniform = !needs_frames(program, function);
  VECTOR_EACH(block, &function->blocks) {
    TailCall tail;
    if (match_tail_call(simplifier->arena, function, *block, &tail)) {
      VECTOR_PUSH(&tails, tail);
      is_uniform &= !tail.pending || kind == OPERATOR_CONSTANT || kind == tail.kind;
      kind = tail.pending ? tail.kind : kind;
    }
  }
  size_t call_count = 0;
  EACH_INSTRUCTION(instruction, function) {
    call_count += instruction->callee == function;
  }
  // A loop around the remaining calls would be harder to reason about than the plain recursion.
  bool converts = is_uniform && tails.count > 0 && tails.count == call_count;
  if (converts) {
    Block *head = function->blocks.items[0];
    head->mark = ARENA_NEW(simplifier->arena, LoopMark);
    head->mark->name = function->name;
    Variable *accumulator = kind == OPERATOR_CONSTANT
                                ? NULL
                                : program_add_temporary(program, function, function->result);
    VECTOR_EACH(tail, &tails) {
      replace_call(program, function, tail, accumulator, head);
    }
    if (accumulator) {
      apply_accumulator(program, function, accumulator, kind);
    }
    simplifier->summaries[function->index].calls -= (uint32_t)call_count;
    function_normalise(program, function);
  }
  VECTOR_FREE(&tails);
  return converts;
}

bool simplify_recursion(Simplifier *simplifier, Function *function) {
  bool changed = false;
  for (size_t i = function->blocks.count; i-- > 0;) {
    changed |= return_early(function->blocks.items[i]);
  }
  if (changed) {
    function_normalise(simplifier->program, function);
  }
  return make_loop(simplifier, function) || changed;
}
