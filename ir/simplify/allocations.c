// An allocation outside all loops becomes a named object, which other passes can reason about. On
// the stack it has the same lifetime; on the heap too, in the entry of a program that frees
// nothing.
#include "ir/simplify/passes.h"

enum {
  ALLOCATION_ALIGNMENT = 16,
};

static void note_heap_test(void *found, const Expression *node) {
  *(bool *)found |= node->kind == OPERATOR_FREEABLE || node->kind == OPERATOR_HEAP_IS_EMPTY ||
                    node->kind == OPERATOR_HEAP_IS_TRACKED;
}

// Whether anything could tell a heap object from another that lives to the end.
static bool observes_heap(const Program *program) {
  bool found = program->tracks_leaks;
  VECTOR_EACH(function, &program->functions) {
    edit_visit_function(*function, note_heap_test, &found);
    EACH_INSTRUCTION(instruction, *function) {
      found |= instruction->kind == INSTRUCTION_FREE;
    }
  }
  return found;
}

static bool is_fixed_size(const Program *program, const Expression *size) {
  return size->kind == OPERATOR_CONSTANT && size->value > 0 &&
         size->value <= type_maximum(type_signed(program->pointer_width));
}

static void name_allocation(Program *program, Function *function, Block *block,
                            const Instruction *allocation) {
  Arena *arena = &program->arena;
  const Expression *size = allocation->operands[0];

  Variable *object = program_add_variable(program, function, "allocation", type_void());
  object->is_temporary = true;
  object->in_memory = true;
  object->alignment = allocation->is_unaligned ? 1 : ALLOCATION_ALIGNMENT;

  Location location = allocation->location;
  Instruction declaration = instruction_make(program, INSTRUCTION_DECLARE, location, 1, &size);
  declaration.target = object;
  declaration.site = allocation->site;
  VECTOR_PUSH(&block->instructions, declaration);
  const Expression *address = expression_address(arena, program_pointer_type(program), object);
  if (allocation->is_zeroed) {
    const Expression *operands[] = {address, expression_constant(arena, type_unsigned(8), 0), size};
    VECTOR_PUSH(&block->instructions,
                instruction_make(program, INSTRUCTION_FILL, location, 3, operands));
  }
  VECTOR_PUSH(&block->instructions,
              instruction_assign(program, location, allocation->target, address));
}

static bool is_nameable(const Instruction *instruction, bool heap_too) {
  return instruction->kind == INSTRUCTION_ALLOCATE && (instruction->is_on_stack || heap_too) &&
         !(instruction->is_zeroed && instruction->operands[0]->kind != OPERATOR_CONSTANT);
}

static bool name_allocations(Program *program, Function *function, Block *block, bool heap_too) {
  bool found = false;
  VECTOR_EACH(instruction, &block->instructions) {
    found |= is_nameable(instruction, heap_too);
  }
  if (found) {
    InstructionList instructions = edit_take_instructions(block);
    VECTOR_EACH(instruction, &instructions) {
      if (is_nameable(instruction, heap_too)) {
        name_allocation(program, function, block, instruction);
      } else {
        VECTOR_PUSH(&block->instructions, *instruction);
      }
    }
    VECTOR_FREE(&instructions);
  }
  return found;
}

// A variable-length array whose length has turned out to be a constant is an ordinary one.
static bool fix_sizes(const Program *program, Function *function) {
  Map declarations = {0};
  EACH_INSTRUCTION(instruction, function) {
    if (instruction->kind == INSTRUCTION_DECLARE && instruction->target->in_memory) {
      map_put(&declarations, instruction->target->id,
              map_get(&declarations, instruction->target->id) + 1);
    }
  }
  bool changed = false;
  EACH_INSTRUCTION(instruction, function) {
    if (instruction->kind == INSTRUCTION_DECLARE && instruction->operand_count > 0 &&
        is_fixed_size(program, instruction->operands[0]) &&
        map_get(&declarations, instruction->target->id) == 1) {
      instruction->target->size = (uint64_t)instruction->operands[0]->value;
      instruction->operand_count = 0;
      changed = true;
    }
  }
  map_free(&declarations);
  return changed;
}

bool simplify_allocations(Simplifier *simplifier) {
  Program *program = simplifier->program;
  bool heap_is_plain = !observes_heap(program);
  bool changed = false;
  VECTOR_EACH(function, &program->functions) {
    bool heap_too = heap_is_plain && *function == program->entry;
    bool found = false;
    VECTOR_EACH(block, &(*function)->blocks) {
      found |=
          (*block)->loop == LOOP_NONE && name_allocations(program, *function, *block, heap_too);
    }
    if (fix_sizes(program, *function) || found) {
      simplify_touch(simplifier, *function);
      changed = true;
    }
  }
  return changed;
}
