// Gives each declaration and allocation one choice, which all its runs take.
#include "driver/validation/filling.h"

#include "ir/edit.h"

enum {
  MOST_BYTES = 1 << 20,
  BYTES_OF_UNKNOWN_SIZE = 1 << 12,
};

static Bits register_value(Type type, uint8_t filler) {
  Bits everywhere = ~(Bits)0 / UINT8_MAX * filler;
  return type.kind == TYPE_POINTER ? 0 : everywhere & bits_mask(type.width);
}

static void fill_site(Choices *choices, const Instruction *instruction, uint8_t filler) {
  const Variable *target = instruction->target;
  Choice choice = {.site = instruction->site, .repeats = UINT32_MAX};
  if (instruction->kind == INSTRUCTION_DECLARE && !target->in_memory) {
    choice.value = register_value(target->type, filler);
  } else if (instruction->kind == INSTRUCTION_DECLARE && target->size > 0) {
    choice.byte_count = target->size < MOST_BYTES ? (uint32_t)target->size : MOST_BYTES;
  } else {
    choice.byte_count = BYTES_OF_UNKNOWN_SIZE;
  }
  // All objects share one run of bytes.
  while (choices->bytes.count < choice.byte_count) {
    ChosenByte byte = {choices->bytes.count, filler};
    VECTOR_PUSH(&choices->bytes, byte);
  }
  VECTOR_PUSH(&choices->choices, choice);
}

Choices filling_extend(const Program *program, const Choices *inputs, uint8_t filler) {
  Choices choices = choices_copy(inputs);
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      // In a library model, an uninitialised variable is an outcome, and zero is the usual one.
      bool is_users = instruction->kind == INSTRUCTION_DECLARE && !(*function)->is_library;
      if (is_users || instruction->kind == INSTRUCTION_ALLOCATE) {
        fill_site(&choices, instruction, filler);
      }
    }
  }
  return choices;
}
