// The size of an array of variable length, which must not wrap around. A length that is negative or
// absurd violates a precondition. If that is not checked, a negative one gives an array without
// elements, as gcc's code runs on, and an absurd one ends the execution, as the stack would, under
// a premise. Lengths that are too large only together are more likely meant, and are not modelled.
#include "frontend/typing/checker.h"

// Whether `length` elements of that size fit half the address space.
static Node *has_room(Checker *checker, Node *length, Node *size) {
  Location location = length->location;
  Node *room = node_constant(checker, size->type, ctype_maximum_size(&checker->types), location);
  Node *most = operator_binary(checker, WORD_SLASH, room, size, location);
  return node_logical(checker, NODE_OR, location, operator_unary(checker, WORD_NOT, size, location),
                      operator_binary(checker, WORD_LESS_EQUAL, length, most, location));
}

static Node *is_negative(Checker *checker, const CType *array, Node *length) {
  Node *zero = node_int(checker, 0, length->location);
  return array->length_type && array->length_type->is_signed
             ? operator_binary(checker, WORD_LESS,
                               node_convert(checker, length, checker->types.difference), zero,
                               length->location)
             : zero;
}

// An `int` length, say, cannot fill a 64-bit address space.
static bool may_be_too_large(const Checker *checker, const CType *array) {
  uint64_t size = ctype_size(array->target);
  return !array->length_type || size == 0 ||
         type_maximum(ctype_value_type(array->length_type)) >
             ctype_maximum_size(&checker->types) / size;
}

static Node *require(Checker *checker, const Symbol *array, Node *condition) {
  Node *node = node_new(checker, NODE_ASSERT, basic_type(checker, BASIC_VOID), array->location,
                        condition, NULL, NULL);
  node->operation = PROPERTY_PRECONDITION;
  node->text = arena_format(checker->arena, "the length of %s is not negative, and fits in memory",
                            array->name->text);
  return node;
}

Node *variable_array_size(Checker *checker, const Symbol *array) {
  Location location = array->location;
  const CType *scalar = array->type;
  while (scalar->is_variable) {
    scalar = scalar->target;
  }
  Node *each = node_int(checker, 1, location);
  Node *all = each;
  Node *is_empty = node_int(checker, 0, location);
  for (const CType *type = array->type; type->is_variable; type = type->target) {
    Node *length = type->length_symbol
                       ? node_symbol(checker, type->length_symbol, location)
                       : node_constant(checker, checker->types.size, type->length, location);
    is_empty =
        node_logical(checker, NODE_OR, location, is_empty, is_negative(checker, type, length));
    each = node_logical(checker, NODE_AND, location, each,
                        has_room(checker, length, node_size(checker, scalar, location)));
    if (type->target != scalar) {
      all = node_logical(checker, NODE_AND, location, all,
                         has_room(checker, length, node_size(checker, type->target, location)));
    }
  }
  Node *stop = node_unsupported(checker, basic_type(checker, BASIC_INT), location,
                                "an array that is larger than the address space");
  Node *steps[] = {
      require(checker, array, each),
      may_be_too_large(checker, array->type)
          ? node_premise(checker, PREMISE_VARIABLE_LENGTH, location, array->name->text)
          : NULL,
      node_new(checker, NODE_ASSUME, basic_type(checker, BASIC_VOID), location,
               node_logical(checker, NODE_OR, location, is_empty, each), NULL, NULL),
      all->kind == NODE_CONSTANT
          ? NULL
          : node_logical(checker, NODE_OR, location,
                         node_logical(checker, NODE_OR, location, is_empty, all), stop),
      node_conditional(checker, location, is_empty,
                       node_constant(checker, checker->types.size, 0, location),
                       node_size(checker, array->type, location)),
  };
  Node *size = NULL;
  for (size_t i = 0; i < ARRAY_LENGTH(steps); i++) {
    size = node_comma(checker, size, steps[i]);
  }
  return size;
}
