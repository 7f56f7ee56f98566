// Complex numbers and GNU vectors. They live in memory, and each operation on them is spelled out
// on their lanes: the real and imaginary parts, or the elements.
#include "frontend/typing/checker.h"

Node *lanes_make(Checker *checker, const CType *type, Node *const *lanes, Location location) {
  Contents *contents = ARENA_NEW(checker->arena, Contents);
  contents->extent = type->size;
  for (uint64_t i = 0; i < type->length; i++) {
    CONTEXT_PUSH(checker->context, &contents->parts,
                 (Part){.offset = i * type->target->size,
                        .size = type->target->size,
                        .value = node_convert(checker, lanes[i], type->target)});
  }
  return node_temporary_object(checker, type->unqualified, contents, location);
}

static bool is_constant(const Node *value) {
  if (value->kind != NODE_LITERAL || value->is_lvalue ||
      value->symbol->contents->parts.count != value->type->length) {
    return false;
  }
  VECTOR_EACH(part, &value->symbol->contents->parts) {
    if (!part->value || part->value->kind != NODE_CONSTANT ||
        part->size != value->type->target->size) {
      return false;
    }
  }
  return true;
}

// The lanes of `value`, each of which may be used many times. A scalar is the real part of a
// complex number, and every element of a vector.
static Node **split(Checker *checker, Node **prefix, Node *value, const CType *type) {
  Node **lanes = ARENA_ARRAY(checker->arena, Node *, type->length);
  bool is_known = ctype_has_lanes(value->type) && is_constant(value);
  value = is_known ? value : node_save(checker, prefix, value);
  for (uint64_t i = 0; i < type->length; i++) {
    const CType *element = value->type->target;
    Node *lane = is_known ? value->symbol->contents->parts.items[i].value
                 : ctype_has_lanes(value->type)
                     ? node_part(checker, value, element, i * element->size)
                 : i == 0 || type->kind == CTYPE_VECTOR ? value
                                                        : node_int(checker, 0, value->location);
    lanes[i] = node_convert(checker, lane, type->target);
  }
  return lanes;
}

static Node *reinterpret(Checker *checker, Node *value, const CType *type) {
  Node *object =
      node_temporary_object(checker, type, contents_of_value(checker, value), value->location);
  if (ctype_has_lanes(type)) {
    return object;
  }
  object->type = object->symbol->type = value->type->unqualified;
  return node_part(checker, object, type, 0);
}

Node *lanes_convert(Checker *checker, Node *value, const CType *type) {
  const CType *from = value->type;
  if (ctype_compatible(from->unqualified, type->unqualified)) {
    return value;
  }
  if (from->kind == CTYPE_VECTOR || type->kind == CTYPE_VECTOR) {
    const CType *other = from->kind == CTYPE_VECTOR ? type : from;
    bool fits =
        (other->kind == CTYPE_VECTOR || other->kind == CTYPE_INTEGER) && from->size == type->size;
    return fits ? reinterpret(checker, value, type->unqualified) : NULL;
  }
  const CType *other = from->kind == CTYPE_COMPLEX ? type : from;
  if (other->kind != CTYPE_COMPLEX && !ctype_is_real(other)) {
    return NULL;
  }
  Node *prefix = NULL;
  Node **lanes = split(checker, &prefix, value, type->kind == CTYPE_COMPLEX ? type : from);
  Node *result = type->kind == CTYPE_COMPLEX ? lanes_make(checker, type, lanes, value->location)
                 : type->kind == CTYPE_BOOL
                     ? node_logical(checker, NODE_OR, value->location, lanes[0], lanes[1])
                     : lanes[0];
  return node_comma(checker, prefix, node_convert(checker, result, type));
}

Node *lanes_unary(Checker *checker, Word word, Node *operand, Location location) {
  const CType *type = operand->type;
  if (word == WORD_REAL || word == WORD_IMAGINARY) {
    size_t lane = word == WORD_IMAGINARY && type->length > 1;
    return is_constant(operand)
               ? operand->symbol->contents->parts.items[lane].value
               : node_part(checker, operand, type->target, lane * type->target->size);
  }
  Node *prefix = NULL;
  Node **lanes = split(checker, &prefix, operand, type);
  bool conjugates = word == WORD_TILDE && type->kind == CTYPE_COMPLEX;
  for (uint64_t i = conjugates; i < type->length; i++) {
    lanes[i] = operator_unary(checker, conjugates ? WORD_MINUS : word, lanes[i], location);
  }
  return node_comma(checker, prefix, lanes_make(checker, type, lanes, location));
}

static bool is_comparison(Word word) {
  return word >= WORD_EQUAL && word <= WORD_GREATER_EQUAL;
}

static Node *vector_binary(Checker *checker, Word word, Node *left, Node *right,
                           Location location) {
  const CType *type = left->type->kind == CTYPE_VECTOR ? left->type : right->type;
  const CType *other = left->type->kind == CTYPE_VECTOR ? right->type : left->type;
  if (other->kind == CTYPE_VECTOR ? other->length != type->length : !ctype_is_real(other)) {
    return NULL;
  }
  Node *prefix = NULL;
  Node **lanes = split(checker, &prefix, left, type);
  Node **right_lanes = split(checker, &prefix, right, type);
  for (uint64_t i = 0; i < type->length; i++) {
    lanes[i] = operator_binary(checker, word, lanes[i], right_lanes[i], location);
    lanes[i] =
        is_comparison(word) ? operator_unary(checker, WORD_MINUS, lanes[i], location) : lanes[i];
  }
  if (is_comparison(word)) {
    const CType *mask = ctype_integer(&checker->types, type->target->size, true);
    if (!mask) {
      return NULL;
    }
    type = ctype_lanes(&checker->types, CTYPE_VECTOR, mask, type->length);
  }
  return node_comma(checker, prefix, lanes_make(checker, type, lanes, location));
}

// a * b `word` c * d
static Node *products(Checker *checker, Node *const factors[4], Word word, Location location) {
  return operator_binary(
      checker, word, operator_binary(checker, WORD_STAR, factors[0], factors[1], location),
      operator_binary(checker, WORD_STAR, factors[2], factors[3], location), location);
}

// The plain formulas. Where they give NaN in both parts, C recovers an infinity, and we give up.
static void multiply_complex(Checker *checker, Node **prefix, Node **left, Node **right,
                             Location location) {
  Node *real =
      products(checker, (Node *[]){left[0], right[0], left[1], right[1]}, WORD_MINUS, location);
  Node *imaginary =
      products(checker, (Node *[]){left[0], right[1], left[1], right[0]}, WORD_PLUS, location);
  left[0] = node_save(checker, prefix, real);
  left[1] = node_save(checker, prefix, imaginary);
  Node *is_lost =
      node_logical(checker, NODE_AND, location,
                   operator_binary(checker, WORD_NOT_EQUAL, left[0], left[0], location),
                   operator_binary(checker, WORD_NOT_EQUAL, left[1], left[1], location));
  if (is_lost->kind != NODE_CONSTANT || is_lost->value) {
    Node *stop = node_unsupported(checker, basic_type(checker, BASIC_INT), location,
                                  "a complex product that is not finite");
    *prefix =
        node_comma(checker, *prefix, node_logical(checker, NODE_AND, location, is_lost, stop));
  }
}

static Node *complex_binary(Checker *checker, Word word, Node *left, Node *right,
                            Location location) {
  bool is_left_real = left->type->kind != CTYPE_COMPLEX;
  bool is_right_real = right->type->kind != CTYPE_COMPLEX;
  const CType *left_element = is_left_real ? left->type : left->type->target;
  const CType *right_element = is_right_real ? right->type : right->type->target;
  if (!ctype_is_real(left_element) || !ctype_is_real(right_element) ||
      (word > WORD_SLASH && word != WORD_EQUAL && word != WORD_NOT_EQUAL)) {
    return NULL;
  }
  const CType *type = ctype_lanes(&checker->types, CTYPE_COMPLEX,
                                  ctype_common(&checker->types, left_element, right_element), 2);
  Node *prefix = NULL;
  Node **lanes = split(checker, &prefix, left, type);
  Node **others = split(checker, &prefix, right, type);
  bool scales = word == WORD_STAR || word == WORD_SLASH;
  if (word == WORD_SLASH && !is_right_real) {
    return node_comma(checker, prefix,
                      node_unsupported(checker, type, location, "division by a complex number"));
  }
  if (scales && !is_left_real && !is_right_real) {
    multiply_complex(checker, &prefix, lanes, others, location);
    return node_comma(checker, prefix, lanes_make(checker, type, lanes, location));
  }
  // A real operand has no imaginary part, not even a zero whose sign could show.
  Node *imaginary = NULL;
  if (scales || is_comparison(word) || (!is_left_real && !is_right_real)) {
    imaginary = operator_binary(checker, word, lanes[!(scales && is_left_real)],
                                others[!(scales && is_right_real)], location);
  } else {
    imaginary = is_right_real ? lanes[1] : operator_unary(checker, word, others[1], location);
  }
  lanes[0] = operator_binary(checker, word, lanes[0], others[0], location);
  lanes[1] = imaginary;
  NodeKind joint = word == WORD_EQUAL ? NODE_AND : NODE_OR;
  return node_comma(checker, prefix,
                    is_comparison(word) ? node_logical(checker, joint, location, lanes[0], lanes[1])
                                        : lanes_make(checker, type, lanes, location));
}

Node *lanes_binary(Checker *checker, Word word, Node *left, Node *right, Location location) {
  return left->type->kind == CTYPE_VECTOR || right->type->kind == CTYPE_VECTOR
             ? vector_binary(checker, word, left, right, location)
             : complex_binary(checker, word, left, right, location);
}
