// A main that only ever loads argv[constant] and argv[argc] cannot tell whether the other strings
// exist, since no other pointer leads to them. So leaving those out keeps the verdict.
#include "frontend/library/start.h"

#include "ir/edit.h"

#include <string.h>

static const char LIMIT_MODEL[] = "__ctrbmc_visible_arguments";

typedef struct ArgumentUses {
  const Variable *count; // argc, or NULL if main changes it
  const Variable *vector;
  uint64_t pointer_size;
  size_t mentions;
  size_t understood; // of the mentions
  uint64_t visible;  // 1 + the largest constant index
} ArgumentUses;

static bool is_variable(const Expression *node, const Variable *variable) {
  return node->kind == OPERATOR_VARIABLE && node->variable == variable;
}

static bool is_offset_of_end(const ArgumentUses *uses, const Expression *offset) {
  return offset->kind == OPERATOR_MULTIPLY &&
         expression_is_constant(offset->operands[1], uses->pointer_size) &&
         offset->operands[0]->kind == OPERATOR_CAST &&
         is_variable(offset->operands[0]->operands[0], uses->count);
}

static void note_element(ArgumentUses *uses, uint64_t offset) {
  if (offset % uses->pointer_size == 0) {
    uint64_t visible = offset / uses->pointer_size + 1;
    uses->visible = visible > uses->visible ? visible : uses->visible;
    uses->understood++;
  }
}

static void note_use(void *context, const Expression *node) {
  ArgumentUses *uses = context;
  uses->mentions += is_variable(node, uses->vector);
  if (node->kind != OPERATOR_LOAD || node->type.kind != TYPE_POINTER) {
    return;
  }
  const Expression *address = node->operands[0];
  if (is_variable(address, uses->vector)) {
    note_element(uses, 0);
  } else if (address->kind == OPERATOR_POINTER_ADD &&
             is_variable(address->operands[0], uses->vector)) {
    const Expression *offset = address->operands[1];
    if (offset->kind == OPERATOR_CONSTANT) {
      note_element(uses, (uint64_t)offset->value);
    } else {
      uses->understood += is_offset_of_end(uses, offset);
    }
  }
}

static ArgumentUses find_uses(const Program *program, const Function *main_function) {
  ArgumentUses uses = {.count = main_function->locals.items[0],
                       .vector = main_function->locals.items[1],
                       .pointer_size = program->pointer_width / 8};
  EACH_INSTRUCTION(instruction, main_function) {
    if (instruction->target == uses.count || uses.count->type.width < 32) {
      uses.count = NULL;
      break;
    }
  }
  edit_visit_function(main_function, note_use, &uses);
  return uses;
}

static void limit_arguments(Program *program, const Function *start) {
  const Function *main_function = NULL;
  const Function *limit = NULL;
  EACH_INSTRUCTION(instruction, start) {
    const Function *callee = instruction->callee;
    if (callee && !callee->is_library) {
      main_function = callee;
    } else if (callee && strcmp(callee->name, LIMIT_MODEL) == 0) {
      limit = callee;
    }
  }
  if (!limit || !main_function || main_function->parameter_count < 2 ||
      !type_is_integer(main_function->locals.items[0]->type)) {
    return;
  }
  ArgumentUses uses = find_uses(program, main_function);
  if (uses.understood == uses.mentions) {
    limit->blocks.items[0]->exit.value =
        expression_constant(&program->arena, limit->result, uses.visible);
  }
}

void start_limit_arguments(Program *program) {
  VECTOR_EACH(function, &program->functions) {
    if ((*function)->role == ROLE_START) {
      limit_arguments(program, *function);
    }
  }
}
