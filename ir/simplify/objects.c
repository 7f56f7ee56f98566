// Finds the fields of each memory variable from the way that it is loaded and stored.
#include "ir/simplify/objects.h"

#include "support/memory.h"

#include <string.h>

enum {
  MOST_FIELDS = 256,
};

Extent objects_extent(const Expression *pointer, Bits size) {
  const Expression *base = fold_pointer_base(pointer);
  if (base->kind != OPERATOR_ADDRESS ||
      (base != pointer && pointer->operands[1]->kind != OPERATOR_CONSTANT)) {
    return (Extent){0};
  }
  Bits offset = base == pointer ? 0 : pointer->operands[1]->value;
  return offset + size <= base->variable->size
             ? (Extent){base->variable, (uint64_t)offset, (uint64_t)size}
             : (Extent){0};
}

Extent objects_block_extent(const Instruction *instruction, unsigned position) {
  const Expression *size = instruction->operands[2];
  return size->kind == OPERATOR_CONSTANT
             ? objects_extent(instruction->operands[position], size->value)
             : (Extent){0};
}

size_t objects_find_field(const ObjectUse *object, uint64_t offset) {
  size_t low = 0;
  size_t high = object->fields.count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    const Field *field = &object->fields.items[middle];
    if (field->offset + type_bytes(field->type) <= offset) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

// Whether the spelling is the variable's name followed only by members and literal indices.
static bool is_fixed_path(const char *spelling, const char *name) {
  size_t length = strlen(name);
  if (!spelling || strncmp(spelling, name, length) != 0) {
    return false;
  }
  const char *next = spelling + length;
  while (*next == '.' || *next == '[') {
    if (*next == '.') {
      next += 1 + strcspn(next + 1, ".[-");
    } else {
      next += 1 + strspn(next + 1, "0123456789");
      if (*next++ != ']') {
        return false;
      }
    }
  }
  return *next == '\0';
}

static void add_field(ObjectUse *object, Extent extent, Type type, const char *spelling) {
  size_t position = objects_find_field(object, extent.offset);
  if (position == object->fields.count ||
      object->fields.items[position].offset >= extent.offset + extent.size) {
    VECTOR_PUSH(&object->fields, (Field){0});
    Field *place = &object->fields.items[position];
    memmove(place + 1, place, (object->fields.count - 1 - position) * sizeof(Field));
    *place = (Field){.offset = extent.offset, .type = type};
  }
  Field *field = &object->fields.items[position];
  object->is_irregular |= field->offset != extent.offset || field->type.width != type.width ||
                          (field->type.kind == TYPE_POINTER) != (type.kind == TYPE_POINTER) ||
                          object->fields.count > MOST_FIELDS;
  if (!field->name && type_equal(field->type, type) &&
      is_fixed_path(spelling, extent.variable->name)) {
    field->name = spelling;
  }
}

static void scan(ObjectUse *objects, const Expression *node);

// Returns the object that the pointer names, if it names one.
static ObjectUse *scan_pointer(ObjectUse *objects, const Expression *pointer) {
  const Expression *base = fold_pointer_base(pointer);
  if (base->kind != OPERATOR_ADDRESS) {
    scan(objects, pointer);
    return NULL;
  }
  if (base != pointer) {
    scan(objects, pointer->operands[1]);
  }
  return &objects[base->variable->id];
}

static void scan_access(ObjectUse *objects, const Expression *pointer, Type type,
                        const char *spelling, bool is_store) {
  ObjectUse *object = scan_pointer(objects, pointer);
  if (object) {
    Extent extent = objects_extent(pointer, type_bytes(type));
    object->is_written |= is_store;
    object->is_loaded |= !is_store;
    object->is_irregular |= !extent.variable;
    if (!object->is_irregular) {
      add_field(object, extent, type, spelling);
    }
  }
}

static void scan(ObjectUse *objects, const Expression *node) {
  if (node->kind == OPERATOR_LOAD) {
    scan_access(objects, node->operands[0], node->type, node->spelling, false);
    return;
  }
  if (node->kind == OPERATOR_ADDRESS) {
    objects[node->variable->id].escapes = true;
  }
  for (unsigned i = 0; i < node->operand_count; i++) {
    scan(objects, node->operands[i]);
  }
}

static void scan_block_access(ObjectUse *objects, const Instruction *instruction,
                              unsigned position) {
  ObjectUse *object = scan_pointer(objects, instruction->operands[position]);
  if (object) {
    object->is_written |= position == 0;
    object->is_copied_from |= position == 1;
    object->has_block_access = true;
    object->is_irregular |= !objects_block_extent(instruction, position).variable;
  }
}

static void scan_instruction(ObjectUse *objects, const Instruction *instruction) {
  const Expression *const *operands = instruction->operands;
  uint32_t scanned = 0;
  if (instruction->kind == INSTRUCTION_STORE) {
    scan_access(objects, operands[scanned++], operands[1]->type, instruction->text, true);
  } else if (instruction->kind == INSTRUCTION_COPY || instruction->kind == INSTRUCTION_FILL) {
    scan_block_access(objects, instruction, scanned++);
    if (instruction->kind == INSTRUCTION_COPY) {
      scan_block_access(objects, instruction, scanned++);
    }
  }
  while (scanned < instruction->operand_count) {
    scan(objects, operands[scanned++]);
  }
}

ObjectUse *objects_survey(const Program *program) {
  ObjectUse *objects = memory_allocate(program->variables.count, sizeof(ObjectUse));
  VECTOR_EACH(global, &program->globals) {
    VECTOR_EACH(initializer, &(*global)->initializers) {
      scan(objects, initializer->value);
    }
  }
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(block, &(*function)->blocks) {
      VECTOR_EACH(instruction, &(*block)->instructions) {
        scan_instruction(objects, instruction);
      }
      if ((*block)->exit.value) {
        scan(objects, (*block)->exit.value);
      }
    }
  }
  return objects;
}

void objects_free(ObjectUse *objects, size_t count) {
  for (size_t i = 0; i < count; i++) {
    VECTOR_FREE(&objects[i].fields);
  }
  free(objects);
}
