// Checks how the parts of a program hang together: numbering, ownership and the order of blocks.
#include "ir/validate.h"

#include "ir/liveness.h"

typedef struct Validator {
  const Program *program;
  Diagnostics *diagnostics;
  const Function *function; // NULL among the globals
  Location location;
  bool failed;
} Validator;

static void report(Validator *validator, const char *subject, const char *problem) {
  if (problem && !validator->failed) {
    validator->failed = true;
    diagnostics_error(validator->diagnostics, validator->location, "invalid IR in %s: %s: %s",
                      validator->function ? validator->function->name : "the program", subject,
                      problem);
  }
}

static void require(Validator *validator, bool holds, const char *subject, const char *problem) {
  report(validator, subject, holds ? NULL : problem);
}

static void check_variable_use(Validator *validator, const Variable *variable) {
  const Program *program = validator->program;
  const VariableList *peers = variable->owner ? &variable->owner->locals : &program->globals;
  require(validator,
          variable->id < program->variables.count &&
              program->variables.items[variable->id] == variable && variable->slot < peers->count &&
              peers->items[variable->slot] == variable,
          variable->name, "not listed at its position");
  require(validator, !variable->owner || variable->owner == validator->function, variable->name,
          "belongs to another function");
}

static void check_function_is_listed(Validator *validator, const Function *function) {
  const Program *program = validator->program;
  require(validator,
          function->index < program->functions.count &&
              program->functions.items[function->index] == function,
          function->name, "not listed at its position");
}

// Passes take the entry's return to be the end of the program.
static void check_function_use(Validator *validator, const Function *function) {
  check_function_is_listed(validator, function);
  require(validator, function != validator->program->entry, function->name,
          "the entry cannot be called");
}

static void check_node(void *context, const Expression *node) {
  Validator *validator = context;
  if (node->kind == OPERATOR_VARIABLE || node->kind == OPERATOR_ADDRESS) {
    check_variable_use(validator, node->variable);
  } else if (node->kind == OPERATOR_FUNCTION_ADDRESS) {
    check_function_use(validator, node->function);
  }
  const char *problem = validate_node(validator->program, node);
  if (problem) {
    report(validator, operator_info((Operator)node->kind)->name, problem);
  }
}

static void check_variables(Validator *validator, const VariableList *variables) {
  VECTOR_EACH(entry, variables) {
    const Variable *variable = *entry;
    validator->location = variable->location;
    check_variable_use(validator, variable);
    VECTOR_EACH(initializer, &variable->initializers) {
      expression_visit(initializer->value, check_node, validator);
    }
    report(validator, variable->name, validate_variable(validator->program, variable));
  }
}

static void check_instruction(Validator *validator, const Instruction *instruction) {
  validator->location = instruction->location;
  for (uint32_t i = 0; i < instruction->operand_count; i++) {
    expression_visit(instruction->operands[i], check_node, validator);
  }
  if (instruction->target) {
    check_variable_use(validator, instruction->target);
  }
  if (instruction->callee) {
    check_function_use(validator, instruction->callee);
  }
  report(validator, "instruction", validate_instruction(validator->program, instruction));
}

static bool is_listed(const Function *function, const Block *block) {
  return block && block->index < function->blocks.count &&
         function->blocks.items[block->index] == block;
}

static void check_edge(Validator *validator, const Block *source, const Block *destination) {
  const Function *function = validator->function;
  if (!is_listed(function, destination)) {
    report(validator, "edge", "leads to no block of this function");
  } else if (destination->index <= source->index) {
    require(validator,
            block_heads_loop(function, destination) && destination->mark &&
                loop_contains(&function->loops.items[destination->loop], source),
            "edge", "leads back, but not to the marked head of its loop");
  }
}

static void check_block(Validator *validator, const Block *block) {
  VECTOR_EACH(instruction, &block->instructions) {
    check_instruction(validator, instruction);
  }
  validator->location = block->exit.location;
  if (block->exit.value) {
    expression_visit(block->exit.value, check_node, validator);
  }
  report(validator, "exit", validate_exit(validator->function, &block->exit));
  for (unsigned i = 0; i < block_successor_count(block); i++) {
    check_edge(validator, block, block->exit.successors[i]);
  }
}

static void check_declarations(Validator *validator) {
  Liveness *liveness = liveness_compute(validator->function);
  const Variable *undeclared = liveness_undeclared_local(liveness);
  if (undeclared) {
    validator->location =
        undeclared->location.file ? undeclared->location : validator->function->location;
    report(validator, undeclared->name, "may be used before it is declared or assigned");
  }
  liveness_free(liveness);
}

static void check_function(Validator *validator, const Function *function) {
  validator->function = function;
  validator->location = function->location;
  check_function_is_listed(validator, function);
  report(validator, "result", validate_type(validator->program, function->result));
  require(validator, function->blocks.count > 0, "body", "has no blocks");
  require(validator, function->parameter_count <= function->locals.count, "parameters",
          "are not among the locals");
  for (size_t i = 0; !validator->failed && i < function->parameter_count; i++) {
    require(validator, !function->locals.items[i]->in_memory, function->locals.items[i]->name,
            "a parameter must be a register");
  }
  for (size_t i = 0; i < function->blocks.count; i++) {
    const Block *block = function->blocks.items[i];
    require(validator, block->index == i && block->loop < (int64_t)function->loops.count, "block",
            "not normalised");
  }
  check_variables(validator, &function->locals);
  for (size_t i = 0; !validator->failed && i < function->blocks.count; i++) {
    check_block(validator, function->blocks.items[i]);
  }
  if (!validator->failed) {
    require(validator, function->blocks.items[0]->loop == LOOP_NONE, "first block", "is in a loop");
    check_declarations(validator);
  }
}

bool validate_function(const Program *program, const Function *function, Diagnostics *diagnostics) {
  Validator validator = {.program = program, .diagnostics = diagnostics};
  check_function(&validator, function);
  return !validator.failed;
}

bool validate_program(const Program *program, Diagnostics *diagnostics) {
  Validator validator = {.program = program, .diagnostics = diagnostics};
  const Function *entry = program->entry;
  require(&validator, entry && entry->parameter_count == 0 && entry->result.kind == TYPE_VOID,
          "entry", "must be a function without parameters or result");
  check_variables(&validator, &program->globals);
  for (size_t i = 0; !validator.failed && i < program->functions.count; i++) {
    check_function(&validator, program->functions.items[i]);
  }
  return !validator.failed;
}
