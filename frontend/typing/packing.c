// Constants are typed and converted by the usual rules, but with their nodes in the scratch arena.
// Between scalars, those rules make nothing else.
#include "frontend/typing/packing.h"

#include <string.h>

Node *packing_check(Checker *checker, const Syntax *constant) {
  Arena *lasting = checker->arena;
  checker->arena = &checker->context->names.scratch;
  Node *node = check_expression(checker, constant);
  checker->arena = lasting;
  return node;
}

Node *packing_keep(Checker *checker, const Node *constant) {
  Node *copy = arena_duplicate(checker->arena, constant, sizeof(Node));
  copy->syntax = NULL;
  copy->first = constant->first ? packing_keep(checker, constant->first) : NULL;
  copy->second = constant->second ? packing_keep(checker, constant->second) : NULL;
  return copy;
}

bool packing_has_room(const Packing *packing, const Part *part) {
  return part->offset >= packing->offset &&
         part->offset + part->size <= packing->offset + PACKING_CAPACITY;
}

bool packing_add(Checker *checker, Packing *packing, Part part, const CType *type) {
  if (!ctype_is_scalar(type)) {
    return false;
  }
  Arena *lasting = checker->arena;
  checker->arena = &checker->context->names.scratch;
  const Node *value = convert_as_assigned(checker, node_value(checker, part.value), type);
  checker->arena = lasting;
  Constant constant;
  if (!constant_evaluate(value, true, &constant)) {
    return false;
  }
  if (packing->size == 0) {
    packing->offset = part.offset;
    packing->location = value->location;
  }
  uint64_t start = part.offset - packing->offset;
  packing_write(packing->bytes + start, &part, constant.value);
  if (start + part.size > packing->size) {
    packing->size = start + part.size;
  }
  return true;
}

// The value is like a string literal, but the program never sees it.
Part packing_take(Checker *checker, Packing *packing) {
  Symbol *symbol = ARENA_NEW(checker->arena, Symbol);
  symbol->type = ctype_array(&checker->types, basic_type(checker, BASIC_CHAR), packing->size);
  symbol->is_static = true;
  symbol->is_temporary = true;
  symbol->contents = ARENA_NEW(checker->arena, Contents);
  symbol->contents->extent = packing->size;
  symbol->contents->bytes = arena_duplicate(checker->arena, packing->bytes, packing->size);
  Node *value = node_new(checker, NODE_SYMBOL, symbol->type, packing->location, NULL, NULL, NULL);
  value->symbol = symbol;
  Part part = {.offset = packing->offset, .size = packing->size, .value = value};
  memset(packing->bytes, 0, packing->size);
  packing->size = 0;
  return part;
}

void packing_write(uint8_t *bytes, const Part *part, Bits number) {
  unsigned shift = part->bit_field ? part->bit_field->bit_offset : 0;
  Bits mask = part->bit_field ? bits_mask(part->bit_field->bit_width) << shift : ~(Bits)0;
  Bits value = number << shift;
  for (uint64_t i = 0; i < part->size; i++, mask >>= 8, value >>= 8) {
    bytes[i] = (uint8_t)((bytes[i] & ~mask) | (value & mask));
  }
}
