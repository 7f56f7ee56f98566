// Follows floats backwards from where their bits are read, through copies and changes of sign, to
// the arithmetic that made them. The order of instructions is ignored.
#include "analysis/nan_bits.h"

#include "analysis/points_to.h"
#include "ir/edit.h"
#include "ir/undefined.h"
#include "support/map.h"
#include "support/memory.h"

// What the program may see the bits of.
typedef struct Visibility {
  PointsTo *points_to;
  bool *variables; // by id
  bool *results;   // by function
  bool *regions;
  uint8_t *float_widths; // by region: of its accesses, or 0
  Map arithmetic;        // by node
  bool has_grown;
} Visibility;

static void mark(Visibility *seen, bool *flag) {
  seen->has_grown |= !*flag;
  *flag = true;
}

static bool *region_of(const Visibility *seen, const Expression *pointer) {
  return &seen->regions[points_to_region(seen->points_to, pointer)];
}

static void see(Visibility *seen, const Expression *value) {
  if (value->type.kind != TYPE_FLOAT) {
    return;
  }
  switch (value->kind) {
  case OPERATOR_VARIABLE:
    mark(seen, &seen->variables[value->variable->id]);
    break;
  case OPERATOR_LOAD:
    mark(seen, region_of(seen, value->operands[0]));
    break;
  case OPERATOR_CONDITIONAL:
  case OPERATOR_FLOAT_NEGATE:
  case OPERATOR_FLOAT_ABSOLUTE:
    for (unsigned i = 0; i < value->operand_count; i++) {
      see(seen, value->operands[i]);
    }
    break;
  default:
    map_put(&seen->arithmetic, (uintptr_t)value, true);
    break;
  }
}

// Memory hides the bits of floats only if all its accesses are floats of one width.
static void note_access(Visibility *seen, const Expression *pointer, Type type) {
  uint8_t *width = &seen->float_widths[points_to_region(seen->points_to, pointer)];
  if (type.kind != TYPE_FLOAT || (*width != 0 && *width != type.width)) {
    mark(seen, region_of(seen, pointer));
  }
  *width = type.width;
}

static void note_stores(Visibility *seen, const Function *function) {
  EACH_INSTRUCTION(instruction, function) {
    if (instruction->kind == INSTRUCTION_STORE &&
        instruction->operands[1]->type.kind == TYPE_FLOAT) {
      note_access(seen, instruction->operands[0], instruction->operands[1]->type);
    }
  }
}

// A copy may lay floats over others of another width.
static void follow_copy(Visibility *seen, const Expression *to, const Expression *from) {
  uint8_t *target = &seen->float_widths[points_to_region(seen->points_to, to)];
  uint8_t *source = &seen->float_widths[points_to_region(seen->points_to, from)];
  if (*region_of(seen, to) || (*target != 0 && *source != 0 && *target != *source)) {
    mark(seen, region_of(seen, from));
  } else if (*target != 0 && *source == 0) {
    *source = *target;
    seen->has_grown = true;
  }
}

static void note_reader(void *context, const Expression *node) {
  Visibility *seen = context;
  if (node->kind == OPERATOR_REINTERPRET) {
    see(seen, node->operands[0]);
  } else if (node->kind == OPERATOR_LOAD) {
    note_access(seen, node->operands[0], node->type);
  }
}

static void follow_instruction(Visibility *seen, const Instruction *instruction) {
  const Expression *const *operands = instruction->operands;
  bool target_is_seen = instruction->target && seen->variables[instruction->target->id];
  if (instruction->kind == INSTRUCTION_ASSIGN && target_is_seen) {
    see(seen, operands[0]);
  } else if (instruction->kind == INSTRUCTION_STORE && *region_of(seen, operands[0])) {
    see(seen, operands[1]);
  } else if (instruction->kind == INSTRUCTION_COPY) {
    follow_copy(seen, operands[0], operands[1]);
  } else if (instruction->kind == INSTRUCTION_CALL) {
    if (target_is_seen) {
      mark(seen, &seen->results[instruction->callee->index]);
    }
    for (uint32_t i = 0; i < instruction->operand_count; i++) {
      if (seen->variables[instruction->callee->locals.items[i]->id]) {
        see(seen, operands[i]);
      }
    }
  }
}

static void follow_function(Visibility *seen, const Function *function) {
  for (size_t index = function->blocks.count; index-- > 0;) {
    const Block *block = function->blocks.items[index];
    if (block->exit.kind == EXIT_RETURN && seen->results[function->index] && block->exit.value) {
      see(seen, block->exit.value);
    }
    for (size_t i = block->instructions.count; i-- > 0;) {
      follow_instruction(seen, &block->instructions.items[i]);
    }
  }
}

static bool is_seen(const void *context, const Function *function, const Expression *node) {
  (void)function;
  return map_get(&((const Visibility *)context)->arithmetic, (uintptr_t)node);
}

static void note_arithmetic(void *found, const Expression *node) {
  *(bool *)found |=
      node->kind >= OPERATOR_FLOAT_CONVERT && node->kind <= OPERATOR_FLOAT_MULTIPLY_ADD;
}

void nan_bits_open(Program *program) {
  bool has_arithmetic = false;
  edit_visit_program(program, note_arithmetic, &has_arithmetic);
  if (!has_arithmetic) {
    return;
  }
  Visibility seen = {.points_to = points_to_compute(program),
                     .variables = memory_allocate(program->variables.count, sizeof(bool)),
                     .results = memory_allocate(program->functions.count, sizeof(bool))};
  seen.regions = memory_allocate(points_to_region_count(seen.points_to), sizeof(bool));
  seen.float_widths = memory_allocate(points_to_region_count(seen.points_to), sizeof(uint8_t));
  edit_visit_program(program, note_reader, &seen);
  VECTOR_EACH(function, &program->functions) {
    note_stores(&seen, *function);
  }
  for (seen.has_grown = true; seen.has_grown;) {
    seen.has_grown = false;
    VECTOR_EACH(function, &program->functions) {
      follow_function(&seen, *function);
    }
  }
  points_to_free(seen.points_to);
  undefined_open_results(program, is_seen, &seen);
  map_free(&seen.arithmetic);
  free(seen.variables);
  free(seen.results);
  free(seen.regions);
  free(seen.float_widths);
}
