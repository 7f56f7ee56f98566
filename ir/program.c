// Building and freeing programs.
#include "ir/program.h"

#include "support/memory.h"

Program *program_create(unsigned pointer_width) {
  Program *program = memory_allocate(1, sizeof(Program));
  program->pointer_width = pointer_width;
  return program;
}

void program_free(Program *program) {
  if (!program) {
    return;
  }
  VECTOR_EACH(block, &program->all_blocks) {
    VECTOR_FREE(&(*block)->instructions);
  }
  VECTOR_EACH(function, &program->all_functions) {
    VECTOR_FREE(&(*function)->locals);
    VECTOR_FREE(&(*function)->blocks);
    VECTOR_FREE(&(*function)->loops);
    VECTOR_FREE(&(*function)->premises);
  }
  VECTOR_EACH(variable, &program->variables) {
    VECTOR_FREE(&(*variable)->initializers);
  }
  VECTOR_FREE(&program->all_blocks);
  VECTOR_FREE(&program->all_functions);
  VECTOR_FREE(&program->functions);
  VECTOR_FREE(&program->variables);
  VECTOR_FREE(&program->globals);
  VECTOR_FREE(&program->properties);
  arena_free(&program->arena);
  free(program);
}

Type program_pointer_type(const Program *program) {
  return type_pointer(program->pointer_width);
}

Type program_size_type(const Program *program) {
  return type_unsigned(program->pointer_width);
}

Function *program_add_function(Program *program, const char *name, Type result) {
  Function *function = ARENA_NEW(&program->arena, Function);
  function->name = name;
  function->index = program->functions.count;
  function->result = result;
  VECTOR_PUSH(&program->functions, function);
  VECTOR_PUSH(&program->all_functions, function);
  return function;
}

Variable *program_add_variable(Program *program, Function *owner, const char *name, Type type) {
  VariableList *siblings = owner ? &owner->locals : &program->globals;
  Variable *variable = ARENA_NEW(&program->arena, Variable);
  variable->name = name;
  variable->id = program->variables.count;
  variable->slot = siblings->count;
  variable->owner = owner;
  variable->type = type;
  variable->site = owner ? 0 : program_add_site(program);
  VECTOR_PUSH(siblings, variable);
  VECTOR_PUSH(&program->variables, variable);
  return variable;
}

Variable *program_add_temporary(Program *program, Function *owner, Type type) {
  Variable *variable = program_add_variable(program, owner, "tmp", type);
  variable->is_temporary = true;
  return variable;
}

Block *program_add_block(Program *program, Function *function) {
  Block *block = ARENA_NEW(&program->arena, Block);
  block->index = function->blocks.count;
  block->loop = LOOP_NONE;
  block->exit.kind = EXIT_HALT;
  VECTOR_PUSH(&function->blocks, block);
  VECTOR_PUSH(&program->all_blocks, block);
  return block;
}

uint32_t program_add_property(Program *program, Property property) {
  VECTOR_PUSH(&program->properties, property);
  return program->properties.count - 1;
}

uint32_t program_add_site(Program *program) {
  return program->site_count++;
}

Instruction instruction_make(Program *program, InstructionKind kind, Location location,
                             uint32_t operand_count, const Expression *const *operands) {
  Instruction instruction = {.kind = kind, .location = location, .operand_count = operand_count};
  if (operand_count > 0) {
    instruction.operands =
        arena_duplicate(&program->arena, operands, operand_count * sizeof(*operands));
  }
  return instruction;
}

Instruction instruction_assign(Program *program, Location location, Variable *target,
                               const Expression *value) {
  Instruction instruction = instruction_make(program, INSTRUCTION_ASSIGN, location, 1, &value);
  instruction.target = target;
  return instruction;
}

Instruction instruction_assume(Program *program, Location location, const Expression *condition) {
  return instruction_make(program, INSTRUCTION_ASSUME, location, 1, &condition);
}

Instruction instruction_assert(Program *program, Location location, const Expression *condition,
                               uint32_t property) {
  Instruction instruction = instruction_make(program, INSTRUCTION_ASSERT, location, 1, &condition);
  instruction.property = property;
  return instruction;
}

unsigned block_successor_count(const Block *block) {
  return block->exit.kind == EXIT_BRANCH ? 2 : block->exit.kind == EXIT_GOTO;
}

const char *property_kind_name(PropertyKind kind) {
  static const char *const names[PROPERTY_KIND_COUNT] = {
      [PROPERTY_ASSERTION] = "assertion",
      [PROPERTY_ERROR_CALL] = "error-call",
      [PROPERTY_ARRAY_BOUNDS] = "array-bounds",
      [PROPERTY_DEREFERENCE] = "dereference",
      [PROPERTY_FREE] = "free",
      [PROPERTY_DIVISION_BY_ZERO] = "division-by-zero",
      [PROPERTY_OVERFLOW] = "overflow",
      [PROPERTY_SHIFT] = "shift",
      [PROPERTY_MEMORY_TRACKED] = "memory-leak",
      [PROPERTY_MEMORY_CLEANED] = "memory-cleanup",
      [PROPERTY_PRECONDITION] = "precondition",
  };
  return names[kind];
}

bool property_kind_is_leak(PropertyKind kind) {
  return kind == PROPERTY_MEMORY_TRACKED || kind == PROPERTY_MEMORY_CLEANED;
}
