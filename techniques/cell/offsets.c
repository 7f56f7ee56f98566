// Splits each pointer register into a base, which keeps its name, and an offset. Their sum is the
// old pointer after every instruction, so the verdict stays. A loop that steps the pointer then
// steps only the offset, which is a counter like any other.
#include "techniques/cell/cell.h"

#include "ir/edit.h"
#include "ir/fold.h"
#include "support/map.h"

typedef struct Splitter {
  Program *program;
  Map offsets; // by the pointer's id
} Splitter;

static bool writes_pointer(const Instruction *instruction) {
  const Variable *target = instruction->target;
  return target && target->owner && !target->in_memory && target->type.kind == TYPE_POINTER &&
         instruction->kind != INSTRUCTION_DEAD;
}

// Whether the write of a pointer is `p = p + offset`.
static bool is_step(const Instruction *write) {
  if (write->kind != INSTRUCTION_ASSIGN || write->operands[0]->kind != OPERATOR_POINTER_ADD) {
    return false;
  }
  const Expression *base = fold_pointer_base(write->operands[0]);
  return base->kind == OPERATOR_VARIABLE && base->variable == write->target;
}

static bool steps_pointer(const Function *function) {
  EACH_INSTRUCTION(instruction, function) {
    if ((*instruction_block)->loop != LOOP_NONE && writes_pointer(instruction) &&
        is_step(instruction)) {
      return true;
    }
  }
  return false;
}

static const Expression *add_offset(void *context, const Expression *node) {
  const Splitter *splitter = context;
  Arena *arena = &splitter->program->arena;
  Variable *offset = node->kind == OPERATOR_VARIABLE
                         ? map_get_pointer(&splitter->offsets, node->variable->id)
                         : NULL;
  return offset ? fold_binary(arena, OPERATOR_POINTER_ADD, node, expression_variable(arena, offset))
                : fold_node(arena, node);
}

// The new offset waits in a temporary, since the new base may depend on the old one.
static void split_write(const Splitter *splitter, Block *block, Instruction write) {
  Program *program = splitter->program;
  Arena *arena = &program->arena;
  Variable *offset = map_get_pointer(&splitter->offsets, write.target->id);
  const Expression *next = expression_constant(arena, offset->type, 0);
  bool keeps_base = is_step(&write);
  if (write.kind == INSTRUCTION_ASSIGN) {
    const Expression *value = write.operands[0];
    Variable *waiting = program_add_temporary(program, program->entry, offset->type);
    VECTOR_PUSH(&block->instructions, instruction_assign(program, write.location, waiting,
                                                         fold_pointer_offset(arena, value)));
    next = expression_variable(arena, waiting);
    write.operands[0] = fold_pointer_base(value);
  }
  if (!keeps_base) {
    VECTOR_PUSH(&block->instructions, write);
  }
  VECTOR_PUSH(&block->instructions, instruction_assign(program, write.location, offset, next));
}

bool cell_split_pointers(Program *program) {
  Function *function = program->entry;
  if (!steps_pointer(function)) {
    return false;
  }
  Splitter splitter = {.program = program};
  EACH_INSTRUCTION(instruction, function) {
    if (writes_pointer(instruction) && !map_get(&splitter.offsets, instruction->target->id)) {
      map_put_pointer(&splitter.offsets, instruction->target->id,
                      program_add_temporary(program, function, program_size_type(program)));
    }
  }
  VECTOR_EACH(block, &function->blocks) {
    edit_rewrite_block(&program->arena, *block, add_offset, &splitter);
    InstructionList instructions = edit_take_instructions(*block);
    VECTOR_EACH(instruction, &instructions) {
      if (writes_pointer(instruction)) {
        split_write(&splitter, *block, *instruction);
      } else {
        VECTOR_PUSH(&(*block)->instructions, *instruction);
      }
    }
    VECTOR_FREE(&instructions);
  }
  map_free(&splitter.offsets);
  return true;
}
