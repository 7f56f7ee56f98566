// Lvalues: their addresses, and reading and writing them.
#include "frontend/lower/lowerer.h"

Place place_of_symbol(Lowerer *lowerer, Symbol *symbol) {
  Place place = {.type = symbol->type};
  if (symbol->type->kind != CTYPE_FUNCTION && !symbol->is_indirect && !symbol->is_absent &&
      !lower_variable(lowerer, symbol)->in_memory) {
    place.variable = lower_variable(lowerer, symbol);
  } else {
    place.address = lower_symbol_address(lowerer, symbol);
  }
  return place;
}

static Place lower_whole(Lowerer *lowerer, const Node *whole, Access access) {
  return lower_place(lowerer, whole, access == ACCESS_NONE ? ACCESS_PART : access);
}

// A struct that is no lvalue dies with the full expression, even if a variable has its value.
static const Expression *value_address(Lowerer *lowerer, const Node *node, Access access) {
  const Expression *address = lower_value(lowerer, node);
  if (access != ACCESS_PART || node->kind == NODE_CALL || lowerer->guard) {
    return address;
  }
  const Expression *copy = emit_object(lowerer, ctype_size(node->type), node->type);
  emit_copy(lowerer, copy, address, ctype_size(node->type), NULL);
  return copy;
}

static const Expression *element_address(Lowerer *lowerer, const Node *node, Access access) {
  const Node *array = tree_indexed_array(node);
  const Expression *base =
      array ? lower_whole(lowerer, array, access).address : lower_value(lowerer, node->first);
  base = emit_protect(lowerer, base, node->second->effects);
  const Expression *index = lower_value(lowerer, node->second);
  if (array && access != ACCESS_NONE) {
    bounds_check(lowerer, node, base, index, access);
  }
  const Expression *size = lower_value(lowerer, node->third);
  const Expression *offset = scalar_convert(lowerer, index, lowerer->size);
  if (offset->kind == OPERATOR_CONSTANT && size->kind == OPERATOR_CONSTANT) {
    return scalar_offset(lowerer, base, offset->value * size->value);
  }
  if (!expression_is_constant(size, 1)) {
    offset = scalar_binary(lowerer, OPERATOR_MULTIPLY, offset, size);
  }
  return emit_limit_depth(lowerer, scalar_binary(lowerer, OPERATOR_POINTER_ADD, base, offset));
}

Place lower_place(Lowerer *lowerer, const Node *node, Access access) {
  Place place = {0};
  switch (node->kind) {
  case NODE_SYMBOL:
    place = place_of_symbol(lowerer, node->symbol);
    break;
  case NODE_LITERAL:
    if (!node->symbol->is_hoisted && lower_variable(lowerer, node->symbol)->in_memory) {
      lifetime_start_temporary(lowerer, node->symbol->variable);
    }
    lower_initializer(lowerer, node->symbol);
    place = place_of_symbol(lowerer, node->symbol);
    break;
  case NODE_INDEX:
    place.address = element_address(lowerer, node, access);
    break;
  case NODE_MEMBER:
    place.address =
        scalar_offset(lowerer, lower_whole(lowerer, node->first, access).address, node->offset);
    place.bit_field = node->member && node->member->is_bit_field ? node->member : NULL;
    break;
  case NODE_DEREFERENCE:
    place.address = lower_value(lowerer, node->first);
    break;
  default:
    place.address = value_address(lowerer, node, access);
    break;
  }
  place.node = node;
  place.type = node->type;
  return place;
}

const char *place_spelling(Lowerer *lowerer, Place place) {
  char text[SYNTAX_SPELLING_SIZE];
  if (place.node && place.node->syntax) {
    return arena_string(lowerer->arena, syntax_spell(text, place.node->syntax));
  }
  bool is_named = !place.node && place.address->kind == OPERATOR_ADDRESS &&
                  !place.address->variable->is_temporary &&
                  place.address->variable->size == ctype_size(place.type);
  return is_named ? place.address->variable->name : NULL;
}

// A bit-field is accessed through exactly the bytes that it touches.
static Type stored_type(Place place) {
  const Member *field = place.bit_field;
  return field ? type_unsigned((field->bit_offset + field->bit_width + 7U) / 8 * 8)
               : ctype_stored_type(place.type);
}

static const Expression *load(Lowerer *lowerer, Place place) {
  Expression *value = expression_load(lowerer->arena, stored_type(place), place.address,
                                      place_spelling(lowerer, place));
  value->location = place.node ? place.node->location : lowerer->statement;
  return value;
}

const Expression *place_read(Lowerer *lowerer, Place place) {
  if (place.variable) {
    return expression_variable(lowerer->arena, place.variable);
  }
  const Expression *value = load(lowerer, place);
  const Member *field = place.bit_field;
  if (field && field->bit_offset > 0) {
    value = scalar_binary(lowerer, OPERATOR_SHIFT_RIGHT, value,
                          scalar_constant(lowerer, value->type, field->bit_offset));
  }
  if (field && place.type->kind == CTYPE_BOOL) {
    value =
        scalar_binary(lowerer, OPERATOR_BIT_AND, value, scalar_constant(lowerer, value->type, 1));
  }
  return scalar_convert(lowerer, value, ctype_value_type(place.type));
}

static const Expression *merge_bits(Lowerer *lowerer, Place place, const Expression *value) {
  Type type = value->type;
  Bits mask = bits_mask(place.bit_field->bit_width) << place.bit_field->bit_offset;
  if (mask == bits_mask(type.width)) {
    return value;
  }
  if (place.bit_field->bit_offset > 0) {
    value = scalar_binary(lowerer, OPERATOR_SHIFT_LEFT, value,
                          scalar_constant(lowerer, type, place.bit_field->bit_offset));
  }
  value = scalar_binary(lowerer, OPERATOR_BIT_AND, value, scalar_constant(lowerer, type, mask));
  const Expression *kept = scalar_binary(lowerer, OPERATOR_BIT_AND, load(lowerer, place),
                                         scalar_constant(lowerer, type, ~mask));
  return scalar_binary(lowerer, OPERATOR_BIT_OR, kept, value);
}

void place_write(Lowerer *lowerer, Place place, const Expression *value) {
  if (place.variable) {
    emit_assign(lowerer, place.variable, value);
    return;
  }
  value = scalar_convert(lowerer, value, stored_type(place));
  const Expression *operands[] = {place.address,
                                  place.bit_field ? merge_bits(lowerer, place, value) : value};
  emit(lowerer, INSTRUCTION_STORE, NULL, ARRAY_LENGTH(operands), operands)->text =
      place_spelling(lowerer, place);
}
