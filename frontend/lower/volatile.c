// Reads that the program makes. A volatile object either keeps what the program wrote, which is a
// premise, or gives any value each time.
#include "frontend/lower/lowerer.h"

enum {
  MOST_MIXED_BYTES = 4096, // of an array whose elements are only partly volatile
};

static const char *subject_of(Lowerer *lowerer, Place place) {
  const char *spelling = place.variable ? place.variable->name : place_spelling(lowerer, place);
  return spelling ? spelling : "an object";
}

static const Expression *read_input(Lowerer *lowerer, const CType *type, const char *subject) {
  Variable *value = emit_temporary(lowerer, ctype_value_type(type));
  emit(lowerer, INSTRUCTION_INPUT, value, 0, NULL)->text =
      arena_format(lowerer->arena, "volatile %s", subject);
  return expression_variable(lowerer->arena, value);
}

static void forget_volatile_parts(Lowerer *lowerer, Place copy, const char *subject) {
  const CType *type = copy.type;
  if (!ctype_holds_volatile(type)) {
    return;
  }
  const CType *element = type;
  while (element->kind == CTYPE_ARRAY) {
    element = element->target;
  }
  if (ctype_is_scalar(type)) {
    place_write(lowerer, copy, read_input(lowerer, type, subject));
  } else if (element->qualifiers & QUALIFIER_VOLATILE) {
    emit_copy(lowerer, copy.address, emit_object(lowerer, ctype_size(type), type), ctype_size(type),
              NULL);
  } else if (type->kind == CTYPE_RECORD) {
    VECTOR_EACH(member, &type->record->members) {
      Place part = {.type = member->type,
                    .address = scalar_offset(lowerer, copy.address, member->offset),
                    .bit_field = member->is_bit_field ? member : NULL};
      if (!member->is_bit_field || member->name) {
        forget_volatile_parts(lowerer, part, subject);
      }
    }
  } else if (ctype_size(type) > MOST_MIXED_BYTES) {
    emit_unsupported(lowerer, "a copy of a large array with volatile members");
  } else {
    for (uint64_t offset = 0; offset < ctype_size(type); offset += ctype_size(element)) {
      Place part = {.type = element, .address = scalar_offset(lowerer, copy.address, offset)};
      forget_volatile_parts(lowerer, part, subject);
    }
  }
}

// The object itself is read too, so that the access is checked.
static const Expression *read_any(Lowerer *lowerer, Place place, const Expression *stored) {
  const char *subject = subject_of(lowerer, place);
  if (ctype_is_scalar(place.type)) {
    emit_discard(lowerer, stored);
    return read_input(lowerer, place.type, subject);
  }
  uint64_t size = ctype_size(place.type);
  Place copy = {.type = place.type, .address = emit_object(lowerer, size, place.type)};
  emit_copy(lowerer, copy.address, stored, size, NULL);
  forget_volatile_parts(lowerer, copy, subject);
  return copy.address;
}

const Expression *volatile_read(Lowerer *lowerer, Place place) {
  const Expression *stored =
      ctype_is_scalar(place.type) ? place_read(lowerer, place) : place.address;
  const Symbol *root = tree_root(place.node);
  if (!ctype_holds_volatile(place.type) || !place.node->is_lvalue || (root && root->is_temporary)) {
    return stored;
  }
  if (lowerer->context->options->nondet_volatile) {
    return read_any(lowerer, place, stored);
  }
  // Nothing outside can find a local whose address is never taken.
  if (!root || root->is_static || root->exposures > 0) {
    emit_premise(lowerer, PREMISE_VOLATILE, place.node->location, subject_of(lowerer, place));
  }
  return stored;
}

void volatile_note_conversion(Lowerer *lowerer, const Node *conversion) {
  const Node *pointer = conversion->first;
  if (conversion->type->kind != CTYPE_POINTER || pointer->type->kind != CTYPE_POINTER ||
      !ctype_holds_volatile(pointer->type->target) ||
      ctype_holds_volatile(conversion->type->target)) {
    return;
  }
  const Symbol *root = pointer->kind == NODE_ADDRESS ? tree_root(pointer->first) : NULL;
  emit_premise(lowerer, PREMISE_VOLATILE, conversion->location,
               root && root->name ? root->name->text : "an object");
}
