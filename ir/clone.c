// Deep copies of programs. Expressions are immutable, so those that name nothing stay shared.
#include "ir/program.h"

typedef struct Import {
  const Program *target;
  Arena *arena;
} Import;

static Variable *counterpart(const Program *target, const Variable *variable) {
  return variable ? target->variables.items[variable->id] : NULL;
}

static Function *function_counterpart(const Program *target, const Function *function) {
  return function ? target->functions.items[function->index] : NULL;
}

static const Expression *import_leaf(void *context, const Expression *expression) {
  const Import *import = context;
  Operator kind = expression->kind;
  if (kind != OPERATOR_VARIABLE && kind != OPERATOR_ADDRESS && kind != OPERATOR_FUNCTION_ADDRESS) {
    return expression;
  }
  Expression *copy = arena_duplicate(import->arena, expression, sizeof(Expression));
  if (kind == OPERATOR_FUNCTION_ADDRESS) {
    copy->function = function_counterpart(import->target, expression->function);
  } else {
    copy->variable = counterpart(import->target, expression->variable);
  }
  return copy;
}

const Expression *program_import_expression(const Program *target, Arena *arena,
                                            const Expression *expression) {
  Import import = {target, arena};
  return expression ? expression_rewrite(arena, expression, import_leaf, &import) : NULL;
}

static const Expression *import(Program *clone, const Expression *expression) {
  return program_import_expression(clone, &clone->arena, expression);
}

static void clone_block(Program *clone, Function *function, const Block *original) {
  Block *block = function->blocks.items[original->index];
  block->loop = original->loop;
  if (original->mark) {
    block->mark = arena_duplicate(&clone->arena, original->mark, sizeof(LoopMark));
  }
  VECTOR_RESERVE(&block->instructions, original->instructions.count);
  VECTOR_EACH(source, &original->instructions) {
    Instruction instruction = *source;
    instruction.target = counterpart(clone, source->target);
    instruction.callee = function_counterpart(clone, source->callee);
    instruction.operands = ARENA_ARRAY(&clone->arena, const Expression *, source->operand_count);
    for (uint32_t i = 0; i < source->operand_count; i++) {
      instruction.operands[i] = import(clone, source->operands[i]);
    }
    VECTOR_PUSH(&block->instructions, instruction);
  }
  block->exit = original->exit;
  block->exit.value = import(clone, original->exit.value);
  for (unsigned i = 0; i < 2; i++) {
    block->exit.successors[i] = i < block_successor_count(original)
                                    ? function->blocks.items[original->exit.successors[i]->index]
                                    : NULL;
  }
}

static void clone_function(Program *clone, const Function *original) {
  Function *function = function_counterpart(clone, original);
  function->location = original->location;
  function->parameter_count = original->parameter_count;
  function->is_library = original->is_library;
  function->is_stub = original->is_stub;
  function->address_site = original->address_site;
  function->role = original->role;
  function->serves = original->serves;
  function->is_recursive = original->is_recursive;
  VECTOR_EACH(local, &original->locals) {
    VECTOR_PUSH(&function->locals, counterpart(clone, *local));
    VECTOR_LAST(&function->locals)->owner = function;
  }
  VECTOR_EACH(premise, &original->premises) {
    VECTOR_PUSH(&function->premises, *premise);
  }
  VECTOR_EACH(loop, &original->loops) {
    VECTOR_PUSH(&function->loops, *loop);
  }
  for (size_t i = 0; i < original->blocks.count; i++) {
    program_add_block(clone, function);
  }
  VECTOR_EACH(block, &original->blocks) {
    clone_block(clone, function, *block);
  }
}

Program *program_clone(const Program *program) {
  Program *clone = program_create(program->pointer_width);
  clone->site_count = program->site_count;
  clone->tracks_leaks = program->tracks_leaks;
  clone->lacks_premises = program->lacks_premises;
  VECTOR_EACH(property, &program->properties) {
    program_add_property(clone, *property);
  }
  VECTOR_EACH(function, &program->functions) {
    program_add_function(clone, (*function)->name, (*function)->result);
  }
  clone->entry = function_counterpart(clone, program->entry);
  VECTOR_EACH(variable, &program->variables) {
    Variable *copy = arena_duplicate(&clone->arena, *variable, sizeof(Variable));
    copy->initializers = (__typeof__(copy->initializers)){0};
    VECTOR_PUSH(&clone->variables, copy);
  }
  VECTOR_EACH(global, &program->globals) {
    Variable *copy = counterpart(clone, *global);
    VECTOR_PUSH(&clone->globals, copy);
    VECTOR_EACH(initializer, &(*global)->initializers) {
      VECTOR_PUSH(&copy->initializers,
                  (Initializer){initializer->offset, import(clone, initializer->value)});
    }
  }
  VECTOR_EACH(function, &program->functions) {
    clone_function(clone, *function);
  }
  return clone;
}
