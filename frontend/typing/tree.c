// Questions about the typed tree that both typing and lowering ask.
#include "frontend/typing/tree.h"

const Node *tree_indexed_array(const Node *subscript) {
  const Node *pointer = subscript->first;
  const Node *array = pointer->kind == NODE_ADDRESS ? pointer->first : NULL;
  return array && array->type->kind == CTYPE_ARRAY && array->type->target == pointer->type->target
             ? array
             : NULL;
}

Symbol *tree_root(const Node *place) {
  while (place && (place->kind == NODE_MEMBER || place->kind == NODE_INDEX)) {
    place = place->kind == NODE_MEMBER ? place->first : tree_indexed_array(place);
  }
  return place && (place->kind == NODE_SYMBOL || place->kind == NODE_LITERAL) ? place->symbol
                                                                              : NULL;
}

bool tree_is_last_member(const Node *place) {
  if (place->kind != NODE_MEMBER || !place->member) {
    return false;
  }
  const Record *record = place->first->type->record;
  return record->is_union || place->member == &VECTOR_LAST(&record->members);
}

Node *tree_without_renaming(Node *value) {
  while (value->kind == NODE_CONVERT &&
         type_equal(ctype_value_type(value->type), ctype_value_type(value->first->type))) {
    value = value->first;
  }
  return value;
}
