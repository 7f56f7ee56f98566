// Replaces calls through pointers. A pointer can equal a function's address only if the program
// takes that address somewhere, so the chain of tests misses no callee.
#include "ir/checks_calls.h"

#include "ir/edit.h"
#include "support/memory.h"

typedef struct Resolver {
  Program *program;
  bool checks_pointer;
  VECTOR(Function *) candidates;
  Function *is_function; // made on demand, so that each call need not list all candidates
  Function *function;
  Block *block;
} Resolver;

static void note_address(void *is_taken, const Expression *node) {
  if (node->kind == OPERATOR_FUNCTION_ADDRESS) {
    ((bool *)is_taken)[node->function->index] = true;
  }
}

// Integers and pointers of one size travel alike in every calling convention that we model.
static bool is_adaptable(Type from, Type to) {
  return type_equal(from, to) ||
         (from.width == to.width && (type_is_integer(from) || from.kind == TYPE_POINTER) &&
          (type_is_integer(to) || to.kind == TYPE_POINTER));
}

static bool fits(const Instruction *call, const Function *callee) {
  bool matches = callee->parameter_count == call->operand_count - 1 &&
                 (!call->target || is_adaptable(callee->result, call->target->type));
  for (uint32_t i = 0; matches && i < callee->parameter_count; i++) {
    matches = is_adaptable(call->operands[i]->type, callee->locals.items[i]->type);
  }
  return matches;
}

static const Expression *points_to(Program *program, const Expression *pointer, Function *callee) {
  return expression_binary(&program->arena, OPERATOR_EQUAL, pointer,
                           expression_function_address(&program->arena, pointer->type, callee));
}

static Function *make_is_function(Resolver *resolver) {
  Program *program = resolver->program;
  Arena *arena = &program->arena;
  Function *function = program_add_function(program, "is_function", type_bool());
  function->is_library = true;
  function->parameter_count = 1;
  const Expression *pointer = expression_variable(
      arena, program_add_temporary(program, function, program_pointer_type(program)));
  Block *block = program_add_block(program, function);
  const Expression *found = expression_bool(arena, false);
  VECTOR_EACH(candidate, &resolver->candidates) {
    found = expression_binary(arena, OPERATOR_OR, found, points_to(program, pointer, *candidate));
    found = edit_limit_depth(program, function, block, (Location){0}, found);
  }
  block->exit = (BlockExit){.kind = EXIT_RETURN, .value = found};
  return function;
}

static void emit_mismatch(Resolver *resolver, const Expression *pointer, Location location) {
  Program *program = resolver->program;
  InstructionList *instructions = &resolver->block->instructions;
  if (resolver->checks_pointer) {
    if (!resolver->is_function) {
      resolver->is_function = make_is_function(resolver);
    }
    Instruction test = instruction_make(program, INSTRUCTION_CALL, location, 1, &pointer);
    test.callee = resolver->is_function;
    test.target = program_add_temporary(program, resolver->function, type_bool());
    VECTOR_PUSH(instructions, test);
    uint32_t property = program_add_property(
        program, (Property){PROPERTY_DEREFERENCE, location, location, resolver->function->name,
                            "call through a pointer to no function"});
    VECTOR_PUSH(instructions,
                instruction_assert(program, location,
                                   expression_variable(&program->arena, test.target), property));
  }
  Instruction unsupported = instruction_make(program, INSTRUCTION_UNSUPPORTED, location, 0, NULL);
  unsupported.text = "a call through a pointer to no function of its type";
  VECTOR_PUSH(instructions, unsupported);
}

static void emit_direct_call(Resolver *resolver, Block *block, const Instruction *indirect,
                             Function *callee) {
  Program *program = resolver->program;
  Arena *arena = &program->arena;
  Instruction call = edit_copy_instruction(program, indirect);
  call.callee = callee;
  call.operand_count--;
  for (uint32_t i = 0; i < call.operand_count; i++) {
    call.operands[i] = expression_cast(arena, callee->locals.items[i]->type, call.operands[i]);
  }
  if (call.target && !type_equal(call.target->type, callee->result)) {
    call.target = program_add_temporary(program, resolver->function, callee->result);
  }
  VECTOR_PUSH(&block->instructions, call);
  if (call.target != indirect->target) {
    const Expression *result =
        expression_cast(arena, indirect->target->type, expression_variable(arena, call.target));
    VECTOR_PUSH(&block->instructions,
                instruction_assign(program, call.location, indirect->target, result));
  }
}

static void resolve(Resolver *resolver, Instruction *call) {
  Program *program = resolver->program;
  Function *function = resolver->function;
  for (uint32_t i = 0; i < call->operand_count; i++) {
    if (call->operands[i]->operand_count > 0) {
      Variable *held = program_add_temporary(program, function, call->operands[i]->type);
      VECTOR_PUSH(&resolver->block->instructions,
                  instruction_assign(program, call->location, held, call->operands[i]));
      call->operands[i] = expression_variable(&program->arena, held);
    }
  }
  const Expression *pointer = call->operands[call->operand_count - 1];
  Block *after = program_add_block(program, function);
  VECTOR_EACH(candidate, &resolver->candidates) {
    if (fits(call, *candidate)) {
      Block *match = program_add_block(program, function);
      Block *next = program_add_block(program, function);
      emit_direct_call(resolver, match, call, *candidate);
      edit_goto(match, after);
      resolver->block->exit.location = call->location;
      edit_branch(resolver->block, points_to(program, pointer, *candidate), match, next);
      resolver->block = next;
    }
  }
  emit_mismatch(resolver, pointer, call->location);
  edit_halt(resolver->block);
  resolver->block = after;
}

static void resolve_block(Resolver *resolver, Block *block) {
  InstructionList instructions = edit_take_instructions(block);
  BlockExit exit = block->exit;
  resolver->block = block;
  VECTOR_EACH(instruction, &instructions) {
    if (instruction->kind == INSTRUCTION_CALL && !instruction->callee) {
      resolve(resolver, instruction);
    } else {
      VECTOR_PUSH(&resolver->block->instructions, *instruction);
    }
  }
  resolver->block->exit = exit;
  VECTOR_FREE(&instructions);
}

static bool has_indirect_call(const Block *block) {
  VECTOR_EACH(instruction, &block->instructions) {
    if (instruction->kind == INSTRUCTION_CALL && !instruction->callee) {
      return true;
    }
  }
  return false;
}

void checks_resolve_calls(Program *program, bool checks_pointer) {
  Resolver resolver = {.program = program, .checks_pointer = checks_pointer};
  size_t function_count = program->functions.count;
  bool *is_taken = memory_allocate(function_count, sizeof(bool));
  edit_visit_program(program, note_address, is_taken);
  VECTOR_EACH(function, &program->functions) {
    if (is_taken[(*function)->index]) {
      VECTOR_PUSH(&resolver.candidates, *function);
      (*function)->address_site = 1 + program_add_site(program);
    }
  }
  free(is_taken);
  for (size_t i = 0; i < function_count; i++) {
    resolver.function = program->functions.items[i];
    for (size_t b = 0, count = resolver.function->blocks.count; b < count; b++) {
      if (has_indirect_call(resolver.function->blocks.items[b])) {
        resolve_block(&resolver, resolver.function->blocks.items[b]);
      }
    }
  }
  VECTOR_FREE(&resolver.candidates);
}
