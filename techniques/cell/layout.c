// A solver struggles to see that `1500 * i + j` names each cell once, but sees it at once of
// `2048 * i + j`. So rows are padded to a power of two. New assertions make sure that each index is
// within its dimension, and then the two layouts correspond cell for cell.
#include "techniques/cell/cell.h"

#include "ir/edit.h"
#include "ir/fold.h"
#include "support/memory.h"
#include "techniques/cell/index_sum.h"

enum {
  MOST_DIMENSIONS = 4,
};

typedef struct Layout {
  int64_t loose_addresses; // that are not the base of a load or a store
  bool is_padded;
  unsigned count;
  // Of a row, of a plane, and so on up to the whole object.
  uint64_t sizes[MOST_DIMENSIONS];
  uint64_t padded_sizes[MOST_DIMENSIONS];
} Layout;

typedef struct Padder {
  Program *program;
  Layout *layouts; // by variable
  Block *block;
  Location location;
} Padder;

static Layout *layout_of(const Padder *padder, const Expression *pointer) {
  const Expression *base = fold_pointer_base(pointer);
  return base->kind == OPERATOR_ADDRESS ? &padder->layouts[base->variable->id] : NULL;
}

static uint64_t next_stride(const IndexSum *offset, uint64_t above) {
  uint64_t found = 0;
  for (unsigned i = 0; i < offset->count; i++) {
    uint64_t stride = (uint64_t)llabs(offset->summands[i].factor);
    found = stride > above && (found == 0 || stride < found) ? stride : found;
  }
  return found;
}

static void note_access(Padder *padder, const Expression *pointer) {
  Layout *layout = layout_of(padder, pointer);
  if (!layout) {
    return;
  }
  layout->loose_addresses--;
  IndexSum offset = index_sum_of(fold_pointer_offset(&padder->program->arena, pointer));
  Layout found = {.loose_addresses = layout->loose_addresses};
  for (uint64_t stride = next_stride(&offset, next_stride(&offset, 0));
       stride > 0 && found.count + 1 < MOST_DIMENSIONS; stride = next_stride(&offset, stride)) {
    found.sizes[found.count++] = stride;
  }
  *layout = found.count > layout->count ? found : *layout;
}

static void note_node(void *context, const Expression *node) {
  if (node->kind == OPERATOR_ADDRESS) {
    layout_of(context, node)->loose_addresses++;
  } else if (node->kind == OPERATOR_LOAD) {
    note_access(context, node->operands[0]);
  }
}

static bool choose_padding(const Program *program, const Variable *variable, Layout *layout) {
  if (layout->count == 0 || layout->loose_addresses > 0 || variable->size == 0 ||
      variable->byte_count > 0 || variable->initializers.count > 0) {
    return false;
  }
  layout->sizes[layout->count] = variable->size;
  Bits padded = 1;
  uint64_t below = 1;
  for (unsigned i = 0; i <= layout->count; i++) {
    uint64_t extent = layout->sizes[i] / below;
    padded *= i < layout->count ? (Bits)1 << bits_length(extent - 1) : extent;
    if (layout->sizes[i] % below != 0 ||
        padded > type_maximum(type_signed(program->pointer_width))) {
      return false;
    }
    layout->padded_sizes[i] = (uint64_t)padded;
    below = layout->sizes[i];
  }
  return padded != variable->size;
}

static const Expression *size_constant(const Padder *padder, uint64_t value) {
  return expression_constant(&padder->program->arena, program_size_type(padder->program), value);
}

static const Expression *add_multiple(const Padder *padder, const Expression *sum,
                                      const Expression *index, uint64_t stride) {
  Arena *arena = &padder->program->arena;
  return fold_binary(arena, OPERATOR_ADD, sum,
                     fold_binary(arena, OPERATOR_MULTIPLY, index, size_constant(padder, stride)));
}

static void require(Padder *padder, Operator kind, const Expression *left,
                    const Expression *right) {
  cell_add_lemma(padder->program, padder->block, padder->location,
                 fold_binary(&padder->program->arena, kind, left, right));
}

static const Expression *pad_pointer(Padder *padder, const Expression *pointer, Type accessed) {
  const Layout *layout = layout_of(padder, pointer);
  if (!layout || !layout->is_padded) {
    return pointer;
  }
  Arena *arena = &padder->program->arena;
  const Expression *offset = fold_pointer_offset(arena, pointer);
  IndexSum rest = index_sum_of(offset);
  const Expression *plain = size_constant(padder, 0);
  const Expression *padded = plain;
  for (unsigned i = layout->count; i-- > 0;) {
    IndexSum taken = index_sum_take_multiples(&rest, (int64_t)layout->sizes[i]);
    const Expression *index = index_sum_expression(arena, &taken, offset->type);
    require(padder, OPERATOR_LESS, index,
            size_constant(padder, layout->sizes[i + 1] / layout->sizes[i]));
    plain = add_multiple(padder, plain, index, layout->sizes[i]);
    padded = add_multiple(padder, padded, index, layout->padded_sizes[i]);
  }
  const Expression *column = index_sum_expression(arena, &rest, offset->type);
  uint64_t bytes = type_bytes(accessed);
  require(padder, OPERATOR_LESS, column,
          size_constant(padder, layout->sizes[0] < bytes ? 0 : layout->sizes[0] - bytes + 1));
  require(padder, OPERATOR_EQUAL, offset, add_multiple(padder, plain, column, 1));
  return fold_binary(arena, OPERATOR_POINTER_ADD, fold_pointer_base(pointer),
                     add_multiple(padder, padded, column, 1));
}

static const Expression *pad_load(void *context, const Expression *node) {
  Padder *padder = context;
  if (node->kind != OPERATOR_LOAD) {
    return node;
  }
  const Expression *pointer = pad_pointer(padder, node->operands[0], node->type);
  return expression_with_operands(&padder->program->arena, node, &pointer);
}

static void pad_block(Padder *padder, Block *block) {
  Arena *arena = &padder->program->arena;
  InstructionList instructions = edit_take_instructions(block);
  padder->block = block;
  VECTOR_EACH(instruction, &instructions) {
    padder->location = instruction->location;
    edit_rewrite_instruction(arena, instruction, pad_load, padder);
    if (instruction->kind == INSTRUCTION_STORE) {
      instruction->operands[0] =
          pad_pointer(padder, instruction->operands[0], instruction->operands[1]->type);
    }
    VECTOR_PUSH(&block->instructions, *instruction);
  }
  VECTOR_FREE(&instructions);
  if (block->exit.value) {
    block->exit.value = expression_rewrite(arena, block->exit.value, pad_load, padder);
  }
}

bool cell_pad_rows(Program *program) {
  if (program->functions.count > 1) {
    return false;
  }
  Padder padder = {.program = program,
                   .layouts = memory_allocate(program->variables.count, sizeof(Layout))};
  edit_visit_program(program, note_node, &padder);
  EACH_INSTRUCTION(instruction, program->entry) {
    if (instruction->kind == INSTRUCTION_STORE) {
      note_access(&padder, instruction->operands[0]);
    }
  }
  bool changed = false;
  VECTOR_EACH(variable, &program->variables) {
    Layout *layout = &padder.layouts[(*variable)->id];
    layout->is_padded = choose_padding(program, *variable, layout);
    (*variable)->size = layout->is_padded ? layout->padded_sizes[layout->count] : (*variable)->size;
    changed |= layout->is_padded;
  }
  for (size_t i = 0; changed && i < program->entry->blocks.count; i++) {
    pad_block(&padder, program->entry->blocks.items[i]);
  }
  free(padder.layouts);
  return changed;
}
