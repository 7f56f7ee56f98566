// Walking and rewriting the parts of a program, and dropping those that nothing uses.
#include "ir/edit.h"

#include "support/memory.h"

void edit_visit_instruction(const Instruction *instruction, ExpressionVisitor *visit,
                            void *context) {
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    expression_visit(instruction->operands[i], visit, context);
  }
}

void edit_visit_block(const Block *block, ExpressionVisitor *visit, void *context) {
  VECTOR_EACH(instruction, &block->instructions) {
    edit_visit_instruction(instruction, visit, context);
  }
  if (block->exit.value) {
    expression_visit(block->exit.value, visit, context);
  }
}

void edit_visit_function(const Function *function, ExpressionVisitor *visit, void *context) {
  VECTOR_EACH(block, &function->blocks) {
    edit_visit_block(*block, visit, context);
  }
}

void edit_visit_program(const Program *program, ExpressionVisitor *visit, void *context) {
  VECTOR_EACH(global, &program->globals) {
    VECTOR_EACH(initializer, &(*global)->initializers) {
      expression_visit(initializer->value, visit, context);
    }
  }
  VECTOR_EACH(function, &program->functions) {
    edit_visit_function(*function, visit, context);
  }
}

void edit_rewrite_instruction(Arena *arena, Instruction *instruction, ExpressionRewriter *rewrite,
                              void *context) {
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    instruction->operands[i] =
        expression_rewrite(arena, instruction->operands[i], rewrite, context);
  }
}

void edit_rewrite_block(Arena *arena, Block *block, ExpressionRewriter *rewrite, void *context) {
  VECTOR_EACH(instruction, &block->instructions) {
    edit_rewrite_instruction(arena, instruction, rewrite, context);
  }
  if (block->exit.value) {
    block->exit.value = expression_rewrite(arena, block->exit.value, rewrite, context);
  }
}

size_t edit_program_size(const Program *program) {
  size_t size = 0;
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      size += 1 + (*block)->instructions.count;
    }
  }
  return size;
}

bool edit_has_loop(const Program *program) {
  VECTOR_EACH(function, &program->functions) {
    if ((*function)->loops.count > 0) {
      return true;
    }
  }
  return false;
}

Instruction edit_copy_instruction(Program *program, const Instruction *instruction) {
  Instruction copy = *instruction;
  copy.operands =
      instruction_make(program, copy.kind, copy.location, copy.operand_count, copy.operands)
          .operands;
  return copy;
}

InstructionList edit_take_instructions(Block *block) {
  InstructionList taken = block->instructions;
  block->instructions = (InstructionList){0};
  return taken;
}

void edit_goto(Block *block, Block *destination) {
  block->exit =
      (BlockExit){.kind = EXIT_GOTO, .successors = {destination}, .location = block->exit.location};
}

void edit_branch(Block *block, const Expression *condition, Block *then, Block *otherwise) {
  block->exit = (BlockExit){.kind = EXIT_BRANCH,
                            .value = condition,
                            .successors = {then, otherwise},
                            .location = block->exit.location};
}

void edit_halt(Block *block) {
  block->exit = (BlockExit){.kind = EXIT_HALT, .location = block->exit.location};
}

const Expression *edit_operand_guard(Arena *arena, const Expression *node, const Expression *first,
                                     unsigned position, const Expression *guard) {
  bool is_lazy =
      node->kind == OPERATOR_AND || node->kind == OPERATOR_OR || node->kind == OPERATOR_CONDITIONAL;
  if (!is_lazy || position == 0) {
    return guard;
  }
  if (node->kind == OPERATOR_OR || position == 2) {
    first = expression_unary(arena, OPERATOR_NOT, first);
  }
  return guard ? expression_binary(arena, OPERATOR_AND, guard, first) : first;
}

typedef struct Spill {
  Program *program;
  Function *function;
  Block *block;
  Location location;
} Spill;

static const Expression *spill_if_deep(void *context, const Expression *node) {
  Spill *spill = context;
  if (node->depth < EXPRESSION_MAXIMUM_DEPTH / 2) {
    return node;
  }
  Variable *temporary = program_add_temporary(spill->program, spill->function, node->type);
  VECTOR_PUSH(&spill->block->instructions,
              instruction_assign(spill->program, spill->location, temporary, node));
  return expression_variable(&spill->program->arena, temporary);
}

const Expression *edit_limit_depth(Program *program, Function *function, Block *block,
                                   Location location, const Expression *expression) {
  if (expression->depth <= EXPRESSION_MAXIMUM_DEPTH) {
    return expression;
  }
  Spill spill = {program, function, block, location};
  return expression_rewrite(&program->arena, expression, spill_if_deep, &spill);
}

typedef struct Usage {
  bool *is_called;      // by function
  bool *is_named;       // by function
  bool *is_used;        // by variable
  VariableList globals; // whose initial values are still to be searched
  VECTOR(Function *) functions;
} Usage;

static void use_variable(Usage *usage, Variable *variable) {
  if (!usage->is_used[variable->id] && variable->initializers.count > 0) {
    VECTOR_PUSH(&usage->globals, variable);
  }
  usage->is_used[variable->id] = true;
}

static void use_node(void *context, const Expression *node) {
  Usage *usage = context;
  if (node->kind == OPERATOR_VARIABLE || node->kind == OPERATOR_ADDRESS) {
    use_variable(usage, node->variable);
  } else if (node->kind == OPERATOR_FUNCTION_ADDRESS) {
    usage->is_named[node->function->index] = true;
  }
}

static void use_function(Usage *usage, Function *function) {
  if (!usage->is_called[function->index]) {
    usage->is_called[function->index] = true;
    VECTOR_PUSH(&usage->functions, function);
  }
}

static void find_usage(Program *program, Usage *usage) {
  use_function(usage, program->entry);
  while (usage->functions.count > 0) {
    const Function *function = VECTOR_POP(&usage->functions);
    edit_visit_function(function, use_node, usage);
    EACH_INSTRUCTION(instruction, function) {
      if (instruction->target) {
        use_variable(usage, instruction->target);
      }
      if (instruction->callee) {
        use_function(usage, instruction->callee);
      }
    }
  }
  while (usage->globals.count > 0) {
    const Variable *global = VECTOR_POP(&usage->globals);
    VECTOR_EACH(initializer, &global->initializers) {
      expression_visit(initializer->value, use_node, usage);
    }
  }
}

static void keep_used(VariableList *variables, const bool *is_used) {
  size_t kept = 0;
  VECTOR_EACH(variable, variables) {
    if (is_used[(*variable)->id]) {
      (*variable)->slot = (uint32_t)kept;
      variables->items[kept++] = *variable;
    }
  }
  variables->count = kept;
}

static void drop_functions(Program *program, Usage *usage) {
  size_t kept = 0;
  VECTOR_EACH(entry, &program->functions) {
    Function *function = *entry;
    if (!usage->is_called[function->index]) {
      if (!usage->is_named[function->index]) {
        continue;
      }
      function->blocks.count = 0;
      function->loops.count = 0;
      function->premises.count = 0;
      function->is_recursive = false;
      program_add_block(program, function);
    }
    for (uint32_t i = 0; i < function->parameter_count; i++) {
      usage->is_used[function->locals.items[i]->id] = true;
    }
    keep_used(&function->locals, usage->is_used);
    function->index = (uint32_t)kept;
    program->functions.items[kept++] = function;
  }
  program->functions.count = kept;
}

void edit_drop_unused(Program *program) {
  Usage usage = {
      .is_called = memory_allocate(program->functions.count, sizeof(bool)),
      .is_named = memory_allocate(program->functions.count, sizeof(bool)),
      .is_used = memory_allocate(program->variables.count, sizeof(bool)),
  };
  find_usage(program, &usage);
  drop_functions(program, &usage);
  keep_used(&program->globals, usage.is_used);
  size_t kept = 0;
  VECTOR_EACH(entry, &program->variables) {
    Variable *variable = *entry;
    if (usage.is_used[variable->id]) {
      variable->id = (uint32_t)kept;
      program->variables.items[kept++] = variable;
    } else {
      VECTOR_FREE(&variable->initializers);
    }
  }
  program->variables.count = kept;
  free(usage.is_called);
  free(usage.is_named);
  free(usage.is_used);
  VECTOR_FREE(&usage.globals);
  VECTOR_FREE(&usage.functions);
}
