// Builders of typed nodes. They track effects and fold constants, and trust their operands' types.
#include "frontend/typing/checker.h"

enum {
  REUSABLE_WEIGHT = 12,
};

static uint8_t own_effects(NodeKind kind) {
  switch (kind) {
  case NODE_LITERAL:
  case NODE_ASSIGN:
  case NODE_MODIFY:
  case NODE_INPUT:
  case NODE_ANY:
  case NODE_ALLOCATE:
  case NODE_ASSUME:
  case NODE_ASSERT:
  case NODE_PREMISE:
  case NODE_HALT:
  case NODE_UNSUPPORTED:
    return EFFECT_LOCAL;
  case NODE_CALL:
  case NODE_EXIT_HANDLERS:
  case NODE_FREE:
  case NODE_COPY:
  case NODE_FILL:
    return EFFECT_LOCAL | EFFECT_CALL;
  case NODE_STATEMENTS:
    return EFFECT_LOCAL | EFFECT_CALL | EFFECT_STATEMENTS;
  default:
    return 0;
  }
}

Node *node_new(Checker *checker, NodeKind kind, const CType *type, Location location, Node *first,
               Node *second, Node *third) {
  Node *node = ARENA_NEW(checker->arena, Node);
  node->kind = kind;
  node->type = type;
  node->location = location;
  node->first = first;
  node->second = second;
  node->third = third;
  node->effects = own_effects(kind);
  if (checker->context->options->nondet_volatile && kind >= NODE_SYMBOL && kind <= NODE_MEMBER &&
      ctype_holds_volatile(type)) {
    node->effects |= EFFECT_LOCAL; // reading it is an input
  }
  unsigned weight = 1;
  const Node *operands[] = {first, second, third};
  for (size_t i = 0; i < ARRAY_LENGTH(operands); i++) {
    node->effects |= operands[i] ? operands[i]->effects : 0;
    weight += operands[i] ? operands[i]->weight : 0;
  }
  node->weight = weight < UINT8_MAX ? (uint8_t)weight : UINT8_MAX;
  return node;
}

Node *node_constant(Checker *checker, const CType *type, Bits value, Location location) {
  Node *node = node_new(checker, NODE_CONSTANT, type, location, NULL, NULL, NULL);
  node->value = bits_truncate(value, type->width);
  return node;
}

Node *node_int(Checker *checker, int value, Location location) {
  return node_constant(checker, basic_type(checker, BASIC_INT), (Bits)value, location);
}

Node *node_nothing(Checker *checker, Location location) {
  return node_convert(checker, node_int(checker, 0, location), basic_type(checker, BASIC_VOID));
}

Node *node_symbol(Checker *checker, Symbol *symbol, Location location) {
  Node *node = node_new(checker, NODE_SYMBOL, symbol->type, location, NULL, NULL, NULL);
  node->symbol = symbol;
  node->is_lvalue = true;
  symbol->is_used = true;
  if (symbol->is_static) {
    link_reach(checker, symbol);
  }
  return node;
}

static Node *address_as(Checker *checker, Node *place, const CType *target) {
  if (place->kind == NODE_SYMBOL || place->kind == NODE_LITERAL) {
    place->symbol->is_addressed = true;
  }
  exposure_add(checker, place, target);
  return node_new(checker, NODE_ADDRESS, ctype_pointer(&checker->types, target), place->location,
                  place, NULL, NULL);
}

Node *node_address(Checker *checker, Node *place) {
  return address_as(checker, place, place->type);
}

Node *node_dereference(Checker *checker, Node *pointer) {
  Node *node = node_new(checker, NODE_DEREFERENCE, pointer->type->target, pointer->location,
                        pointer, NULL, NULL);
  node->is_lvalue = true;
  return node;
}

Node *node_part(Checker *checker, Node *aggregate, const CType *type, uint64_t offset) {
  Node *node = node_new(checker, NODE_MEMBER, type, aggregate->location, aggregate, NULL, NULL);
  node->offset = offset;
  node->is_lvalue = aggregate->is_lvalue;
  return node;
}

Node *node_value(Checker *checker, Node *node) {
  return node->type->kind == CTYPE_ARRAY      ? address_as(checker, node, node->type->target)
         : node->type->kind == CTYPE_FUNCTION ? address_as(checker, node, node->type)
                                              : node;
}

// gcc narrows the operands instead of the result, which bears on their order.
static void mark_narrowed(Node *node) {
  if (!node || !(node->effects & EFFECT_CALL) ||
      (node->kind == NODE_OPERATOR && (node->flags & NODE_IS_NARROWED))) {
    return;
  }
  if (node->kind == NODE_OPERATOR) {
    node->flags |= NODE_IS_NARROWED;
  }
  if (node->kind >= NODE_CONVERT && node->kind <= NODE_COMMA) {
    mark_narrowed(node->first);
    mark_narrowed(node->second);
    mark_narrowed(node->third);
  }
}

Node *node_convert(Checker *checker, Node *value, const CType *type) {
  if (value->type->unqualified == type->unqualified || ctype_is_aggregate(type)) {
    return value;
  }
  if (type->kind == CTYPE_POINTER && value->type->kind == CTYPE_POINTER) {
    exposure_convert(checker, value->type->target, type->target);
  }
  if (type->width < value->type->width) {
    mark_narrowed(value);
  }
  return constant_fold(
      node_new(checker, NODE_CONVERT, type->unqualified, value->location, value, NULL, NULL));
}

// Arithmetic on constants stays unfolded only if it overflows.
static bool is_overflow(const Node *node) {
  return node->kind == NODE_OPERATOR && node->first && node->first->kind == NODE_CONSTANT &&
         (!node->second || node->second->kind == NODE_CONSTANT) &&
         (node->operation == OPERATOR_ADD || node->operation == OPERATOR_SUBTRACT ||
          node->operation == OPERATOR_MULTIPLY || node->operation == OPERATOR_NEGATE);
}

Node *node_operator(Checker *checker, Operator operation, const CType *type, Location location,
                    Node *first, Node *second) {
  Node *node = node_new(checker, NODE_OPERATOR, type->unqualified, location, first, second, NULL);
  node->operation = operation;
  node = constant_fold(node);
  checker->at.has_overflow |= checker->at.in_static_initializer && is_overflow(node);
  return node;
}

// A jump may lead into a statement expression, so one is never dropped.
static bool may_drop(const Node *node) {
  return !(node->effects & EFFECT_STATEMENTS);
}

Node *node_logical(Checker *checker, NodeKind kind, Location location, Node *left, Node *right) {
  if (left->kind == NODE_CONSTANT && may_drop(right)) {
    if (constant_is_true(left) == (kind == NODE_OR)) {
      return node_int(checker, kind == NODE_OR, location);
    }
    if (right->kind == NODE_CONSTANT) {
      return node_int(checker, constant_is_true(right), location);
    }
  }
  return node_new(checker, kind, basic_type(checker, BASIC_INT), location, left, right, NULL);
}

Node *node_conditional(Checker *checker, Location location, Node *condition, Node *then,
                       Node *otherwise) {
  if (condition->kind == NODE_CONSTANT &&
      may_drop(constant_is_true(condition) ? otherwise : then)) {
    return constant_is_true(condition) ? then : otherwise;
  }
  return node_new(checker, NODE_CONDITIONAL, then->type->unqualified, location, condition, then,
                  otherwise);
}

Node *node_comma(Checker *checker, Node *effect, Node *value) {
  if (!effect || !value) {
    return effect ? effect : value;
  }
  return node_new(checker, NODE_COMMA, value->type->unqualified, value->location, effect, value,
                  NULL);
}

Node *node_assign(Checker *checker, Node *place, Node *value) {
  return node_new(checker, NODE_ASSIGN, place->type->unqualified, place->location, place,
                  node_convert(checker, value, place->type), NULL);
}

Node *node_modify(Checker *checker, Node *place, Node *value, bool is_postfix) {
  Node *node = node_new(checker, NODE_MODIFY, place->type->unqualified, place->location, place,
                        node_convert(checker, value, place->type), NULL);
  node->flags = is_postfix ? NODE_IS_POSTFIX : 0;
  return node;
}

Node *node_size(Checker *checker, const CType *type, Location location) {
  const CType *size = checker->types.size;
  if (!type->is_variable) {
    return node_constant(checker, size, ctype_size(type), location);
  }
  Node *length = type->length_symbol ? node_symbol(checker, type->length_symbol, location)
                                     : node_constant(checker, size, type->length, location);
  return node_operator(checker, OPERATOR_MULTIPLY, size, location, length,
                       node_size(checker, type->target, location));
}

Node *node_temporary_object(Checker *checker, const CType *type, Contents *contents,
                            Location location) {
  Node *node = node_new(checker, NODE_LITERAL, type, location, NULL, NULL, NULL);
  node->symbol = symbol_temporary(checker, type, location);
  node->symbol->contents = contents;
  VECTOR_EACH(part, &contents->parts) {
    node->effects |= part->value ? part->value->effects : 0;
  }
  return node;
}

Node *node_unsupported(Checker *checker, const CType *type, Location location, const char *what) {
  Node *node = node_new(checker, NODE_UNSUPPORTED, type, location, NULL, NULL, NULL);
  node->text = what;
  return node;
}

Node *node_premise(Checker *checker, PremiseKind kind, Location location, const char *subject) {
  Node *node =
      node_new(checker, NODE_PREMISE, basic_type(checker, BASIC_VOID), location, NULL, NULL, NULL);
  node->operation = kind;
  node->text = subject;
  return node;
}

Node *node_save(Checker *checker, Node **prefix, Node *value) {
  if (value->kind == NODE_CONSTANT) {
    return value;
  }
  // A static initializer has no temporaries, and takes gcc's value for an undefined result.
  Constant constant;
  if (checker->at.in_static_initializer && constant_evaluate(value, false, &constant) &&
      !constant.base) {
    return node_constant(checker, value->type, constant.value, value->location);
  }
  Node *object = node_temporary_object(checker, value->type->unqualified,
                                       contents_of_value(checker, value), value->location);
  *prefix = node_comma(checker, *prefix, object);
  return node_symbol(checker, object->symbol, value->location);
}

Node *node_reusable(Checker *checker, Node **prefix, Node *value) {
  return !value->effects && value->weight <= REUSABLE_WEIGHT ? value
                                                             : node_save(checker, prefix, value);
}
