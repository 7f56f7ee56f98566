// Assignments and initializers.
#include "frontend/lower/lowerer.h"

static bool is_call(const Node *node) {
  return node->kind == NODE_CALL || node->kind == NODE_INPUT || node->kind == NODE_ALLOCATE;
}

// The store may change what the value was computed from, so a result that is used is saved first.
static const Expression *write(Lowerer *lowerer, Place place, const Expression *value,
                               bool is_used) {
  if (ctype_is_aggregate(place.type)) {
    place.address = is_used ? emit_save(lowerer, place.address) : place.address;
    emit_copy(lowerer, place.address, value, ctype_size(place.type),
              place_spelling(lowerer, place));
    return place.address;
  }
  if (is_used && !place.variable) {
    value = emit_save(lowerer, value);
  }
  place_write(lowerer, place, value);
  return !is_used ? NULL : place.variable ? place_read(lowerer, place) : value;
}

static const Expression *lower_modification(Lowerer *lowerer, const Node *node, bool is_used) {
  order_note_modified(lowerer, node);
  Place place = lower_place(lowerer, node->first, ACCESS_NOW);
  const Expression *old = volatile_read(lowerer, place);
  bool gives_old = is_used && (node->flags & NODE_IS_POSTFIX);
  lowerer->old_value = old = gives_old ? emit_save(lowerer, old) : old;
  const Expression *value = lower_value(lowerer, node->second);
  value = write(lowerer, place, value, is_used && !gives_old);
  return gives_old ? old : value;
}

// As in gcc, the target is found just before the last step of the value, be that a call or a read.
const Expression *lower_assignment(Lowerer *lowerer, const Node *node, bool is_used) {
  if (node->kind == NODE_MODIFY) {
    return lower_modification(lowerer, node, is_used);
  }
  const Node *left = node->first;
  const Node *right = node->second;
  const Node *source = tree_without_renaming(node->second);
  Place target;
  const Expression *explored;
  if (order_explore_assignment(lowerer, node, &target, &explored)) {
    return write(lowerer, target, explored, is_used);
  }
  // gcc builds a compound literal in its target, so it finds that first.
  bool is_built_in_place = source->kind == NODE_LITERAL && ctype_is_aggregate(source->type) &&
                           footprint_address_conflict(lowerer, left, right);
  if (left->kind == NODE_SYMBOL || is_call(source) || is_built_in_place) {
    size_t waiting = lowerer->waiting.count;
    bool waits = (right->effects & EFFECT_CALL) && !(right->effects & EFFECT_STATEMENTS);
    Place place = lower_place(lowerer, left, waits ? ACCESS_AFTER_CALL : ACCESS_NOW);
    if (place.variable) {
      lower_into(lowerer, right, place.variable);
      return is_used ? place_read(lowerer, place) : NULL;
    }
    place.address = emit_protect(lowerer, place.address, right->effects);
    const Expression *value = lower_value(lowerer, right);
    bounds_check_waiting(lowerer, waiting);
    return write(lowerer, place, value, is_used);
  }
  if ((left->effects & EFFECT_CALL) && source->is_lvalue && ctype_is_scalar(source->type)) {
    Place from = lower_place(lowerer, source, ACCESS_NOW);
    from.address = emit_protect(lowerer, from.address, left->effects);
    Place to = lower_place(lowerer, left, ACCESS_NOW);
    return write(lowerer, to, volatile_read(lowerer, from), is_used);
  }
  const Expression *value = emit_protect(lowerer, lower_value(lowerer, right), left->effects);
  return write(lowerer, lower_place(lowerer, left, ACCESS_NOW), value, is_used);
}

static void fill_with_zeros(Lowerer *lowerer, const Expression *address, uint64_t size) {
  if (size > 0) {
    const Expression *operands[] = {address, scalar_constant(lowerer, type_unsigned(8), 0),
                                    scalar_constant(lowerer, lowerer->size, size)};
    emit(lowerer, INSTRUCTION_FILL, NULL, ARRAY_LENGTH(operands), operands);
  }
}

static bool covers(const PartList *parts, uint64_t size) {
  uint64_t end = 0;
  VECTOR_EACH(part, parts) {
    if (part->offset != end || part->bit_field) {
      return false;
    }
    end += part->size;
  }
  return end == size;
}

void lower_initializer(Lowerer *lowerer, Symbol *symbol) {
  const PartList *parts = &symbol->contents->parts;
  Place whole = place_of_symbol(lowerer, symbol);
  if (whole.variable) {
    lower_into(lowerer, VECTOR_LAST(parts).value, whole.variable);
    return;
  }
  if (!covers(parts, symbol->variable->size)) {
    fill_with_zeros(lowerer, whole.address, symbol->variable->size);
  }
  VECTOR_EACH(part, parts) {
    Place place = {.address = scalar_offset(lowerer, whole.address, part->offset),
                   .bit_field = part->bit_field};
    if (!part->value) {
      fill_with_zeros(lowerer, place.address, part->size);
      continue;
    }
    place.type = part->value->type;
    const Expression *value = lower_value(lowerer, part->value);
    if (ctype_is_aggregate(place.type)) {
      emit_copy(lowerer, place.address, value, part->size, place_spelling(lowerer, place));
    } else {
      place_write(lowerer, place, value);
    }
  }
}
