// The typing rules of C's operators, on operands that are typed already.
#include "frontend/typing/checker.h"

static const char *describe(Checker *checker, const Node *node) {
  return ctype_describe(&checker->types, node->type);
}

static bool is_pointer(const Node *node) {
  return node->type->kind == CTYPE_POINTER;
}

static Node *promote(Checker *checker, Node *value) {
  return node_convert(checker, value, ctype_promoted(&checker->types, value->type));
}

static Node *take_address(Checker *checker, Node *place, Location location) {
  if (!place->is_lvalue) {
    CHECK_ERROR(checker, location, "this value has no address");
  }
  if (place->kind == NODE_MEMBER && place->member && place->member->is_bit_field) {
    CHECK_ERROR(checker, location, "a bit-field has no address");
  }
  return node_address(checker, place);
}

static Node *arithmetic_unary(Checker *checker, Word word, Node *value, Location location) {
  const CType *type = value->type;
  if (word == WORD_IMAGINARY) {
    return node_comma(checker, value, node_constant(checker, type, 0, location));
  }
  if (word == WORD_REAL || word == WORD_PLUS) {
    return word == WORD_REAL ? value : promote(checker, value);
  }
  value = promote(checker, value);
  Operator operation = word == WORD_TILDE          ? OPERATOR_BIT_NOT
                       : type->kind == CTYPE_FLOAT ? OPERATOR_FLOAT_NEGATE
                                                   : OPERATOR_NEGATE;
  return node_operator(checker, operation, value->type, location, value, NULL);
}

Node *operator_unary(Checker *checker, Word word, Node *operand, Location location) {
  if (word == WORD_AMPERSAND) {
    return take_address(checker, operand, location);
  }
  Node *value = node_value(checker, operand);
  if (word == WORD_NOT) {
    return node_operator(checker, OPERATOR_NOT, basic_type(checker, BASIC_INT), location,
                         convert_to_condition(checker, value), NULL);
  }
  if (word == WORD_STAR && is_pointer(value)) {
    Node *place = node_dereference(checker, value);
    place->location = location;
    return place;
  }
  if (word != WORD_STAR && ctype_has_lanes(value->type)) {
    return lanes_unary(checker, word, value, location);
  }
  if (word == WORD_STAR ||
      !(word == WORD_TILDE ? ctype_is_integer(value->type) : ctype_is_real(value->type))) {
    CHECK_ERROR(checker, location, "this operator does not apply to '%s'",
                describe(checker, value));
  }
  return arithmetic_unary(checker, word, value, location);
}

static Node *element_size(Checker *checker, const Node *pointer, Location location) {
  if (pointer->type->target->kind == CTYPE_RECORD) {
    pointer->type->target->record->is_stepped = true;
  }
  const CType *element = pointer->type->target;
  if (element->kind != CTYPE_VOID && !ctype_is_complete(element)) {
    CHECK_ERROR(checker, location, "the size of '%s' is not known",
                ctype_describe(&checker->types, element));
  }
  return node_size(checker, element, location);
}

static bool is_one(const Node *node) {
  return node->kind == NODE_CONSTANT && node->value == 1;
}

static Node *move_pointer(Checker *checker, Word word, Node *left, Node *right, Location location) {
  const CType *size_type = checker->types.size;
  Node *pointer = is_pointer(left) ? left : right;
  Node *offset = node_convert(checker, is_pointer(left) ? right : left, size_type);
  Node *size = element_size(checker, pointer, location);
  if (!is_one(size)) {
    offset = node_operator(checker, OPERATOR_MULTIPLY, size_type, location, offset, size);
  }
  if (word == WORD_MINUS) {
    offset = node_operator(checker, OPERATOR_NEGATE, size_type, location, offset, NULL);
  }
  return node_operator(checker, OPERATOR_POINTER_ADD, pointer->type, location, pointer, offset);
}

static Node *subtract_pointers(Checker *checker, Node *left, Node *right, Location location) {
  const CType *type = checker->types.difference;
  Node *size = node_convert(checker, element_size(checker, left, location), type);
  Node *bytes = node_operator(checker, OPERATOR_POINTER_DIFFERENCE, checker->types.size, location,
                              left, right);
  bytes = node_convert(checker, bytes, type);
  if (size->kind != NODE_CONSTANT || size->value > 1) {
    // The division is exact, so a power of two needs only a shift.
    bool shifts = size->kind == NODE_CONSTANT && (size->value & (size->value - 1)) == 0;
    return node_operator(
        checker, shifts ? OPERATOR_SHIFT_RIGHT : OPERATOR_DIVIDE, type, location, bytes,
        shifts ? node_constant(checker, type, bits_trailing_zeros(size->value), location) : size);
  }
  return bytes;
}

static Node *pointer_behind(Checker *checker, Node *integer) {
  return integer->kind == NODE_CONSTANT && integer->value == 0
             ? node_convert(checker, integer, checker->types.void_pointer)
             : convert_underlying_pointer(integer);
}

// The operands have one type.
static Node *compare(Checker *checker, Word word, Node *left, Node *right, Location location) {
  bool is_equality = word == WORD_EQUAL || word == WORD_NOT_EQUAL;
  // Generated code compares pointers as integers. Comparing the pointers needs no addresses.
  if (is_equality && (convert_underlying_pointer(left) || convert_underlying_pointer(right))) {
    Node *left_pointer = pointer_behind(checker, left);
    Node *right_pointer = pointer_behind(checker, right);
    if (left_pointer && right_pointer) {
      left = left_pointer;
      right = right_pointer;
    }
  }
  Node *node =
      node_new(checker, NODE_OPERATOR, basic_type(checker, BASIC_INT), location, left, right, NULL);
  node->operation = word == WORD_EQUAL                          ? OPERATOR_EQUAL
                    : word == WORD_NOT_EQUAL                    ? OPERATOR_NOT_EQUAL
                    : word == WORD_LESS || word == WORD_GREATER ? OPERATOR_LESS
                                                                : OPERATOR_LESS_EQUAL;
  node->flags = word == WORD_GREATER || word == WORD_GREATER_EQUAL ? NODE_IS_SWAPPED : 0;
  return constant_fold(node);
}

static bool is_comparison(Word word) {
  return word >= WORD_EQUAL && word <= WORD_GREATER_EQUAL;
}

static Node *pointer_binary(Checker *checker, Word word, Node *left, Node *right,
                            Location location) {
  const Node *other = is_pointer(left) ? right : left;
  if (!is_pointer(other) && !ctype_is_integer(other->type)) {
    return NULL;
  }
  if (is_comparison(word)) {
    const CType *type = checker->types.void_pointer;
    return compare(checker, word, convert_as_assigned(checker, left, type),
                   convert_as_assigned(checker, right, type), location);
  }
  if (is_pointer(other)) {
    return word == WORD_MINUS ? subtract_pointers(checker, left, right, location) : NULL;
  }
  bool moves = word == WORD_PLUS || (word == WORD_MINUS && is_pointer(left));
  return moves ? move_pointer(checker, word, left, right, location) : NULL;
}

static Node *real_binary(Checker *checker, Word word, Node *left, Node *right, Location location) {
  static const Operator OPERATORS[] = {
      [WORD_PLUS] = OPERATOR_ADD,
      [WORD_MINUS] = OPERATOR_SUBTRACT,
      [WORD_STAR] = OPERATOR_MULTIPLY,
      [WORD_SLASH] = OPERATOR_DIVIDE,
      [WORD_PERCENT] = OPERATOR_REMAINDER,
      [WORD_AMPERSAND] = OPERATOR_BIT_AND,
      [WORD_BAR] = OPERATOR_BIT_OR,
      [WORD_CARET] = OPERATOR_BIT_XOR,
      [WORD_SHIFT_LEFT] = OPERATOR_SHIFT_LEFT,
      [WORD_SHIFT_RIGHT] = OPERATOR_SHIFT_RIGHT,
  };
  const CType *type = ctype_common(&checker->types, left->type, right->type);
  if (type->kind == CTYPE_FLOAT && word > WORD_SLASH && !is_comparison(word)) {
    return NULL;
  }
  if (word == WORD_SHIFT_LEFT || word == WORD_SHIFT_RIGHT) {
    left = promote(checker, left);
    return node_operator(checker, OPERATORS[word], left->type, location, left,
                         promote(checker, right));
  }
  left = node_convert(checker, left, type);
  right = node_convert(checker, right, type);
  if (is_comparison(word)) {
    return compare(checker, word, left, right, location);
  }
  Operator operation =
      type->kind == CTYPE_FLOAT ? OPERATOR_FLOAT_ADD + (word - WORD_PLUS) : OPERATORS[word];
  return node_operator(checker, operation, type, location, left, right);
}

Node *operator_binary(Checker *checker, Word word, Node *left, Node *right, Location location) {
  if (word == WORD_AND || word == WORD_OR) {
    left = convert_to_condition(checker, left);
    return node_logical(checker, word == WORD_AND ? NODE_AND : NODE_OR, location, left,
                        convert_to_condition(checker, right));
  }
  Node *result = NULL;
  if (ctype_is_real(left->type) && ctype_is_real(right->type)) {
    result = real_binary(checker, word, left, right, location);
  } else if (is_pointer(left) || is_pointer(right)) {
    result = pointer_binary(checker, word, left, right, location);
  } else if (ctype_has_lanes(left->type) || ctype_has_lanes(right->type)) {
    result = lanes_binary(checker, word, left, right, location);
  }
  if (!result) {
    CHECK_ERROR(checker, location, "this operator does not apply to '%s' and '%s'",
                describe(checker, left), describe(checker, right));
  }
  return result;
}

Node *operator_index(Checker *checker, Node *base, Node *index, Location location) {
  if (base->type->kind == CTYPE_VECTOR) {
    const CType *array = ctype_array(&checker->types, base->type->target, base->type->length);
    base = node_value(checker, node_part(checker, base, array, 0));
  }
  Node *pointer = is_pointer(base) ? base : index;
  Node *position = is_pointer(base) ? index : base;
  if (!is_pointer(pointer) || !ctype_is_integer(position->type)) {
    CHECK_ERROR(checker, location, "cannot index '%s' by '%s'", describe(checker, base),
                describe(checker, index));
  }
  Node *node = node_new(checker, NODE_INDEX, pointer->type->target, location, pointer,
                        promote(checker, position), element_size(checker, pointer, location));
  node->is_lvalue = true;
  if (tree_indexed_array(node)) {
    exposure_take_back(pointer->first, pointer->type->target);
  }
  return node;
}

static void require_assignable(Checker *checker, const Node *place, Location location) {
  const CType *type = place->type;
  if (!place->is_lvalue || type->kind == CTYPE_ARRAY || type->kind == CTYPE_FUNCTION ||
      !ctype_is_complete(type)) {
    CHECK_ERROR(checker, location, "this cannot be assigned to");
  }
  if (type->qualifiers & QUALIFIER_CONST) {
    CHECK_ERROR(checker, location, "this is const, so it cannot be assigned to");
  }
}

static Node *modify_lanes(Checker *checker, Word word, Node *place, Node *value, bool is_postfix,
                          Location location) {
  Node *prefix = NULL;
  if (place->kind != NODE_SYMBOL && (place->effects || ctype_has_lanes(place->type))) {
    place = node_dereference(checker,
                             node_save(checker, &prefix, take_address(checker, place, location)));
  }
  Node *old = node_save(checker, &prefix, place);
  Node *result = convert_as_assigned(checker, operator_binary(checker, word, old, value, location),
                                     place->type);
  prefix = node_comma(checker, prefix, node_assign(checker, place, result));
  return is_postfix ? node_comma(checker, prefix, old) : prefix;
}

// gcc finds the target of an assignment between a call's arguments and the call itself.
static Node *evaluate_arguments_first(Checker *checker, const Node *place, Node *value) {
  if (value->kind != NODE_CALL || place->kind == NODE_SYMBOL) {
    return NULL;
  }
  NodeList *arguments = &value->call->arguments;
  unsigned effects = place->effects;
  VECTOR_EACH(argument, arguments) {
    effects |= (*argument)->effects;
  }
  Node *prefix = NULL;
  for (size_t i = arguments->count; effects && i-- > 0;) {
    Node *argument = arguments->items[i];
    if (argument->effects || !ctype_is_aggregate(argument->type)) {
      arguments->items[i] = node_save(checker, &prefix, argument);
    }
  }
  return prefix;
}

Node *operator_assign(Checker *checker, Word word, Node *place, Node *value, bool is_postfix,
                      Location location) {
  require_assignable(checker, place, location);
  if (word == WORD_NONE) {
    value = convert_as_assigned(checker, value, place->type);
    Node *arguments = evaluate_arguments_first(checker, place, tree_without_renaming(value));
    return node_comma(checker, arguments, node_assign(checker, place, value));
  }
  if (ctype_has_lanes(place->type) || ctype_has_lanes(value->type)) {
    return modify_lanes(checker, word, place, value, is_postfix, location);
  }
  // The read and the write are one step, which no call in the operand can come between.
  Node *prefix = NULL;
  if (value->effects && ctype_is_scalar(value->type)) {
    value = node_save(checker, &prefix, value);
  }
  Node *old = node_new(checker, NODE_OLD_VALUE, place->type, location, NULL, NULL, NULL);
  Node *result = convert_as_assigned(checker, operator_binary(checker, word, old, value, location),
                                     place->type);
  return node_comma(checker, prefix, node_modify(checker, place, result, is_postfix));
}

static bool is_null_constant(const Node *node) {
  return node->kind == NODE_CONSTANT && node->value == 0 &&
         (!is_pointer(node) || node->type->target->kind == CTYPE_VOID);
}

static const CType *common_pointer(Checker *checker, const Node *left, const Node *right) {
  if (!is_pointer(left) || (is_pointer(right) && is_null_constant(left))) {
    return right->type;
  }
  if (!is_pointer(right) || is_null_constant(right)) {
    return left->type;
  }
  const CType *one = left->type->target;
  const CType *other = right->type->target;
  bool agree = one->kind == other->kind &&
               (one->kind == CTYPE_ARRAY || ctype_compatible(one->unqualified, other->unqualified));
  const CType *target = !agree                   ? basic_type(checker, BASIC_VOID)
                        : ctype_is_complete(one) ? one
                                                 : other;
  return ctype_pointer(&checker->types, ctype_qualified(&checker->types, target,
                                                        one->qualifiers | other->qualifiers));
}

static const CType *common_branch_type(Checker *checker, const Node *then, const Node *otherwise) {
  const CType *left = then->type;
  const CType *right = otherwise->type;
  if (left->kind == CTYPE_VOID || right->kind == CTYPE_VOID) {
    return basic_type(checker, BASIC_VOID);
  }
  if (is_pointer(then) || is_pointer(otherwise)) {
    return common_pointer(checker, then, otherwise);
  }
  bool is_complex = left->kind == CTYPE_COMPLEX || right->kind == CTYPE_COMPLEX;
  left = left->kind == CTYPE_COMPLEX ? left->target : left;
  right = right->kind == CTYPE_COMPLEX ? right->target : right;
  if (!ctype_is_real(left) || !ctype_is_real(right)) {
    return then->type;
  }
  const CType *real = ctype_common(&checker->types, left, right);
  return is_complex ? ctype_lanes(&checker->types, CTYPE_COMPLEX, real, 2) : real;
}

Node *operator_conditional(Checker *checker, Node *condition, Node *then, Node *otherwise,
                           Location location) {
  const CType *type = common_branch_type(checker, then, otherwise);
  then = convert_by_cast(checker, then, type, location);
  otherwise = convert_by_cast(checker, otherwise, type, location);
  return node_conditional(checker, location, convert_to_condition(checker, condition), then,
                          otherwise);
}
