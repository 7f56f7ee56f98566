// Which conversions C allows where. Like gcc, we let integers and pointers mix.
#include "frontend/typing/checker.h"

static _Noreturn void report_mismatch(Checker *checker, const Node *value, const CType *type) {
  CHECK_ERROR(checker, value->location, "cannot convert '%s' to '%s'",
              ctype_describe(&checker->types, value->type), ctype_describe(&checker->types, type));
}

Node *convert_to_condition(Checker *checker, Node *value) {
  if (value->type->kind == CTYPE_COMPLEX) {
    return lanes_convert(checker, value, basic_type(checker, BASIC_BOOL));
  }
  if (!ctype_is_scalar(value->type)) {
    CHECK_ERROR(checker, value->location, "a value of type '%s' is neither true nor false",
                ctype_describe(&checker->types, value->type));
  }
  return value;
}

Node *convert_underlying_pointer(const Node *integer) {
  const Node *node = integer;
  while (node->kind == NODE_CONVERT && node->type->kind == CTYPE_INTEGER &&
         node->type->width == node->first->type->width) {
    if (node->first->type->kind == CTYPE_POINTER) {
      return node->first;
    }
    node = node->first;
  }
  return NULL;
}

// A constant or a scaled index. Anything else might be the distance to another object.
static bool is_plain_offset(const Node *node) {
  Constant constant;
  if (node->weight < UINT8_MAX && constant_evaluate(node, false, &constant)) {
    return !constant.base;
  }
  return node->kind == NODE_OPERATOR && node->operation == OPERATOR_MULTIPLY &&
         node->second->kind == NODE_CONSTANT;
}

// Generated code computes addresses as `(T *)((unsigned long)p + n)`. The result is still derived
// from p, so it is pointer arithmetic, which needs no addresses.
static Node *as_pointer_arithmetic(Checker *checker, const Node *integer) {
  Node *pointer = convert_underlying_pointer(integer);
  if (pointer || integer->kind != NODE_OPERATOR || integer->type->is_signed ||
      (integer->operation != OPERATOR_ADD && integer->operation != OPERATOR_SUBTRACT)) {
    return pointer;
  }
  pointer = convert_underlying_pointer(integer->first);
  if (!pointer || !is_plain_offset(integer->second)) {
    return NULL;
  }
  const CType *size = checker->types.size;
  Node *offset = node_convert(checker, integer->second, size);
  if (integer->operation == OPERATOR_SUBTRACT) {
    offset = node_operator(checker, OPERATOR_NEGATE, size, integer->location, offset, NULL);
  }
  return node_operator(checker, OPERATOR_POINTER_ADD, pointer->type, integer->location, pointer,
                       offset);
}

// The union with `value` in its first member of a fitting type, or NULL.
static Node *as_union(Checker *checker, Node *value, const CType *type) {
  VECTOR_EACH(member, &type->record->members) {
    bool both_point = member->type->kind == CTYPE_POINTER && type->record->is_transparent &&
                      (value->type->kind == CTYPE_POINTER || value->kind == NODE_CONSTANT);
    if (both_point || ctype_compatible(member->type->unqualified, value->type->unqualified)) {
      value = convert_as_assigned(checker, value, member->type);
      return node_temporary_object(checker, type, contents_of_value(checker, value),
                                   value->location);
    }
  }
  return NULL;
}

static bool same_record(const CType *left, const CType *right) {
  return left->kind == CTYPE_RECORD && right->kind == CTYPE_RECORD && left->record->is_complete &&
         left->record == right->record;
}

Node *convert_as_assigned(Checker *checker, Node *value, const CType *type) {
  const CType *from = value->type;
  Node *result = NULL;
  if (ctype_is_scalar(from) && ctype_is_scalar(type)) {
    bool has_pointer = from->kind == CTYPE_POINTER || type->kind == CTYPE_POINTER;
    if (has_pointer && (from->kind == CTYPE_FLOAT || type->kind == CTYPE_FLOAT)) {
      report_mismatch(checker, value, type);
    }
    Node *pointer = type->kind == CTYPE_POINTER ? as_pointer_arithmetic(checker, value) : NULL;
    result = node_convert(checker, pointer ? pointer : value, type);
  } else if (same_record(from, type)) {
    result = value;
  } else if (type->kind == CTYPE_RECORD && type->record->is_transparent) {
    result = as_union(checker, value, type);
  } else if (ctype_has_lanes(from) || ctype_has_lanes(type)) {
    result = lanes_convert(checker, value, type);
  }
  const Node *last = value->kind == NODE_COMMA ? value->second : value;
  if (!result && last->kind == NODE_UNSUPPORTED && ctype_is_complete(type)) {
    // An unknown builtin has no known type, and never gives a value.
    return node_comma(checker, value, node_unsupported(checker, type, last->location, last->text));
  }
  if (!result) {
    report_mismatch(checker, value, type);
  }
  return result;
}

Node *convert_by_cast(Checker *checker, Node *value, const CType *type, Location location) {
  if (type->kind == CTYPE_RECORD && type->record->is_union && !same_record(value->type, type)) {
    Node *result = as_union(checker, value, type);
    if (result) {
      return result;
    }
  }
  if (type->kind != CTYPE_VOID) {
    value = convert_as_assigned(checker, value, type);
  }
  if (type->kind == CTYPE_VOID || (value->is_lvalue && ctype_is_scalar(type))) {
    return node_new(checker, NODE_CONVERT, type->unqualified, location, value, NULL, NULL);
  }
  return value;
}

Node *convert_as_argument(Checker *checker, Node *value) {
  const CType *type = value->type;
  if (!ctype_is_complete(type)) {
    CHECK_ERROR(checker, value->location, "an argument cannot have the type '%s'",
                ctype_describe(&checker->types, type));
  }
  if (ctype_is_integer(type)) {
    type = basic_type(checker, ctype_promoted(&checker->types, type)->basic);
  } else if (type->kind == CTYPE_FLOAT && type->basic == BASIC_FLOAT) {
    type = basic_type(checker, BASIC_DOUBLE);
  }
  return node_convert(checker, value, type);
}
