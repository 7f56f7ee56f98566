// Gives each field of an object a register, if no pointer to the object is ever kept, so that every
// access is in plain sight.
//
// Copies and fills are first split into fields. A local keeps its DECLARE, and the registers load
// their first values from it, so a counterexample that depends on those bytes still replays.
#include "ir/simplify/objects.h"

#include <inttypes.h>

enum {
  // Each round can take apart one more link in a chain of struct copies.
  SPLITTING_ROUNDS = 8,
};

typedef struct Promoter {
  Program *program;
  Arena *arena;
  ObjectUse *objects;
  size_t object_count;
  Function *function;
  Block *block;
  bool changed;
} Promoter;

static ObjectUse *regular_object(const Promoter *promoter, const Variable *variable) {
  ObjectUse *object =
      variable && variable->id < promoter->object_count ? &promoter->objects[variable->id] : NULL;
  // The leak check reads objects behind the program's back.
  bool is_regular = object && variable->in_memory && !object->escapes && !object->is_irregular &&
                    !variable->is_read_only && !promoter->program->tracks_leaks;
  return is_regular ? object : NULL;
}

static void emit(Promoter *promoter, Instruction instruction) {
  VECTOR_PUSH(&promoter->block->instructions, instruction);
}

static const Expression *moved(Promoter *promoter, const Expression *pointer, uint64_t distance) {
  return fold_binary(
      promoter->arena, OPERATOR_POINTER_ADD, pointer,
      expression_constant(promoter->arena, program_size_type(promoter->program), distance));
}

// The fields from `first` up to `end` lie in an extent.
typedef struct Covering {
  const Field *first;
  const Field *end;
  uint64_t offset;
  bool is_clean; // no field straddles an end of the extent
  bool is_whole; // and they leave no gap
} Covering;

static Covering covering_of(const Promoter *promoter, Extent extent) {
  const ObjectUse *object = regular_object(promoter, extent.variable);
  if (!object || object->fields.count == 0) {
    return (Covering){.is_clean = object != NULL};
  }
  const Field *field = object->fields.items + objects_find_field(object, extent.offset);
  Covering covering = {.first = field, .offset = extent.offset, .is_clean = true};
  uint64_t limit = extent.offset + extent.size;
  uint64_t covered = 0;
  for (; field != object->fields.items + object->fields.count && field->offset < limit; field++) {
    covering.is_clean &=
        field->offset >= extent.offset && field->offset + type_bytes(field->type) <= limit;
    covered += type_bytes(field->type);
  }
  covering.end = field;
  covering.is_whole = covering.is_clean && covered == extent.size;
  return covering;
}

// The bytes between the fields matter only if they are copied onwards.
static bool may_split_write(const Promoter *promoter, Extent extent, Covering covering) {
  return covering.is_whole ||
         (covering.is_clean && !promoter->objects[extent.variable->id].is_copied_from);
}

static const Expression *hold(Promoter *promoter, Location location, const Expression *value) {
  Variable *held = program_add_temporary(promoter->program, promoter->function, value->type);
  emit(promoter, instruction_assign(promoter->program, location, held, value));
  return expression_variable(promoter->arena, held);
}

static void emit_store(Promoter *promoter, Location location, const Expression *pointer,
                       const Expression *value) {
  const Expression *operands[] = {pointer, value};
  emit(promoter, instruction_make(promoter->program, INSTRUCTION_STORE, location, 2, operands));
}

static bool split_fill(Promoter *promoter, const Instruction *fill) {
  Extent extent = objects_block_extent(fill, 0);
  Covering covering = covering_of(promoter, extent);
  if (!expression_is_constant(fill->operands[1], 0) ||
      !may_split_write(promoter, extent, covering)) {
    return false;
  }
  for (const Field *field = covering.first; field != covering.end; field++) {
    emit_store(promoter, fill->location,
               moved(promoter, fill->operands[0], field->offset - extent.offset),
               expression_constant(promoter->arena, field->type, 0));
  }
  return true;
}

static bool split_copy(Promoter *promoter, const Instruction *copy) {
  Extent destination = objects_block_extent(copy, 0);
  Extent source = objects_block_extent(copy, 1);
  Covering covering = covering_of(promoter, destination);
  if (!may_split_write(promoter, destination, covering)) {
    covering = covering_of(promoter, source);
    if (!covering.is_whole) {
      return false;
    }
  }
  // One side is an object to which no pointer leads, so they can overlap only by name.
  if (destination.variable == source.variable) {
    return false;
  }
  const Expression *to = copy->operands[0];
  const Expression *from = copy->operands[1];
  to = destination.variable ? to : hold(promoter, copy->location, to);
  from = source.variable ? from : hold(promoter, copy->location, from);
  for (const Field *field = covering.first; field != covering.end; field++) {
    uint64_t distance = field->offset - covering.offset;
    emit_store(
        promoter, copy->location, moved(promoter, to, distance),
        expression_load(promoter->arena, field->type, moved(promoter, from, distance), NULL));
  }
  return true;
}

static void split_instruction(Promoter *promoter, Instruction *instruction) {
  if ((instruction->kind == INSTRUCTION_FILL && split_fill(promoter, instruction)) ||
      (instruction->kind == INSTRUCTION_COPY && split_copy(promoter, instruction))) {
    promoter->changed = true;
  } else {
    emit(promoter, *instruction);
  }
}

static bool has_first_values(Promoter *promoter, const Variable *variable,
                             const ObjectUse *object) {
  VECTOR_EACH(field, &object->fields) {
    if (!variable->owner &&
        !fold_initial_value(promoter->arena, variable, field->offset, field->type)) {
      return false;
    }
  }
  return true;
}

static void make_registers(Promoter *promoter, Variable *variable, ObjectUse *object) {
  VECTOR_EACH(field, &object->fields) {
    const char *name =
        field->name ? field->name
                    : arena_format(promoter->arena, "%s.%" PRIu64, variable->name, field->offset);
    Variable *promoted =
        program_add_variable(promoter->program, variable->owner, name, field->type);
    promoted->is_temporary = variable->is_temporary || !field->name;
    promoted->location = variable->location;
    promoted->scope_end = variable->scope_end;
    if (!variable->owner) {
      VECTOR_PUSH(&promoted->initializers,
                  (Initializer){0, fold_initial_value(promoter->arena, variable, field->offset,
                                                      field->type)});
    }
    field->promoted = promoted;
  }
}

// Returns whether any object is promoted, or found to be constant.
static bool choose_objects(Promoter *promoter) {
  bool found = false;
  for (size_t id = 0; id < promoter->object_count; id++) {
    Variable *variable = promoter->program->variables.items[id];
    ObjectUse *object = &promoter->objects[id];
    if (!variable->owner && object->is_loaded && !object->is_written && !object->escapes &&
        !variable->is_external && !variable->is_read_only) {
      variable->is_read_only = true;
      found = true;
    } else if (regular_object(promoter, variable) && object->is_written &&
               !object->has_block_access && has_first_values(promoter, variable, object)) {
      make_registers(promoter, variable, object);
      found = true;
    }
  }
  return found;
}

static Variable *register_at(const Promoter *promoter, const Expression *pointer, Type type) {
  Extent extent = objects_extent(pointer, type_bytes(type));
  const ObjectUse *object = regular_object(promoter, extent.variable);
  return object ? object->fields.items[objects_find_field(object, extent.offset)].promoted : NULL;
}

// The same bits as another type of their width.
static const Expression *as_type(Arena *arena, Type type, const Expression *value) {
  if (type_equal(type, value->type)) {
    return value;
  }
  Type bits = type_unsigned(type.width);
  value = value->type.kind == TYPE_FLOAT ? expression_new(arena, OPERATOR_REINTERPRET, bits, &value)
                                         : value;
  if (type.kind != TYPE_FLOAT) {
    return fold_cast(arena, type, value);
  }
  value = fold_cast(arena, bits, value);
  return expression_new(arena, OPERATOR_REINTERPRET, type, &value);
}

static const Expression *replace_load(void *context, const Expression *node) {
  Promoter *promoter = context;
  if (node->kind != OPERATOR_LOAD) {
    return node;
  }
  Variable *promoted = register_at(promoter, node->operands[0], node->type);
  const Expression *result = promoted ? as_type(promoter->arena, node->type,
                                                expression_variable(promoter->arena, promoted))
                                      : fold_node(promoter->arena, node);
  promoter->changed |= result != node;
  return result;
}

static void load_first_values(Promoter *promoter, const Instruction *declaration) {
  const ObjectUse *object = regular_object(promoter, declaration->target);
  if (!object || object->fields.count == 0 || !object->fields.items[0].promoted) {
    return;
  }
  const Expression *address = expression_address(
      promoter->arena, program_pointer_type(promoter->program), declaration->target);
  VECTOR_EACH(field, &object->fields) {
    const Expression *value = expression_load(promoter->arena, field->type,
                                              moved(promoter, address, field->offset), NULL);
    emit(promoter,
         instruction_assign(promoter->program, declaration->location, field->promoted, value));
  }
}

static void promote_instruction(Promoter *promoter, Instruction *instruction) {
  const Expression **operands = instruction->operands;
  Variable *promoted = instruction->kind == INSTRUCTION_STORE
                           ? register_at(promoter, operands[0], operands[1]->type)
                           : NULL;
  edit_rewrite_instruction(promoter->arena, instruction, replace_load, promoter);
  if (promoted) {
    const Expression *value = edit_limit_depth(
        promoter->program, promoter->function, promoter->block, instruction->location,
        as_type(promoter->arena, promoted->type, operands[1]));
    emit(promoter, instruction_assign(promoter->program, instruction->location, promoted, value));
    promoter->changed = true;
    return;
  }
  emit(promoter, *instruction);
  if (instruction->kind == INSTRUCTION_DECLARE) {
    load_first_values(promoter, instruction);
  }
}

static bool rebuild(Simplifier *simplifier, Promoter *promoter,
                    void (*handle)(Promoter *, Instruction *)) {
  bool changed = false;
  VECTOR_EACH(function, &promoter->program->functions) {
    promoter->function = *function;
    promoter->changed = false;
    VECTOR_EACH(block, &(*function)->blocks) {
      InstructionList instructions = edit_take_instructions(*block);
      promoter->block = *block;
      VECTOR_RESERVE(&(*block)->instructions, instructions.count);
      VECTOR_EACH(instruction, &instructions) {
        handle(promoter, instruction);
      }
      VECTOR_FREE(&instructions);
      BlockExit *exit = &(*block)->exit;
      if (exit->value && handle == promote_instruction) {
        exit->value = expression_rewrite(promoter->arena, exit->value, replace_load, promoter);
      }
    }
    if (promoter->changed) {
      simplify_touch(simplifier, *function);
      changed = true;
    }
  }
  return changed;
}

static void survey(Promoter *promoter) {
  objects_free(promoter->objects, promoter->object_count);
  promoter->objects = objects_survey(promoter->program);
  promoter->object_count = promoter->program->variables.count;
}

static bool may_split(const Promoter *promoter) {
  for (size_t id = 0; id < promoter->object_count; id++) {
    if (promoter->objects[id].has_block_access &&
        regular_object(promoter, promoter->program->variables.items[id])) {
      return true;
    }
  }
  return false;
}

bool simplify_promote(Simplifier *simplifier) {
  Promoter promoter = {.program = simplifier->program, .arena = simplifier->arena};
  bool changed = false;
  survey(&promoter);
  for (unsigned round = 0; round < SPLITTING_ROUNDS && may_split(&promoter) &&
                           rebuild(simplifier, &promoter, split_instruction);
       round++) {
    survey(&promoter);
    changed = true;
  }
  changed |= choose_objects(&promoter) && rebuild(simplifier, &promoter, promote_instruction);
  objects_free(promoter.objects, promoter.object_count);
  return changed;
}
