// Stands in for each constructor of terms. It spells out what was asked for, independently of the
// rules. If the rules give a new term, that is its image from now on. If they give a constant or
// an older term, they have claimed that no values tell the two apart.
#include "claims.h"
#include "wrap.h"

// Expands to a function that calls the real one with `arguments`. `meaning` may use `mirror`.
// NOLINTBEGIN(bugprone-macro-parentheses): both lists bring their own
#define WRAP_CONSTRUCTOR(name, parameters, arguments, meaning)                                     \
  WRAP(name, Term) parameters {                                                                    \
    Mirror *mirror = mirror_of(store);                                                             \
    mirror->depth++;                                                                               \
    Term result = REAL(name) arguments;                                                            \
    return --mirror->depth > 0 ? result : note(mirror, meaning, result);                           \
  }
// NOLINTEND(bugprone-macro-parentheses)

#define WRAP_BINARY(name, meaning)                                                                 \
  WRAP_CONSTRUCTOR(name, (TermStore * store, Term left, Term right), (store, left, right), meaning)

#define WRAP_SIGNED(name, meaning)                                                                 \
  WRAP_CONSTRUCTOR(name, (TermStore * store, bool is_signed, Term left, Term right),               \
                   (store, is_signed, left, right), meaning)

#define IMAGE(term) mirror_image(mirror, term)
#define BOTH IMAGE(left), IMAGE(right)
#define BY_SIGN(kind) (is_signed ? TERM_SIGNED_##kind : TERM_UNSIGNED_##kind)

static Term note(Mirror *mirror, Term asked, Term result) {
  TermKind kind = term_kind(mirror->original, result);
  bool is_leaf = kind == TERM_CONSTANT || kind == TERM_VARIABLE || kind == TERM_ARRAY_VARIABLE;
  if (!is_leaf && !term_map_get(&mirror->images, result)) {
    term_map_put(&mirror->images, result, asked);
    return result;
  }
  Shape shape = shape_of(mirror->plain, asked);
  unsigned constants = 0;
  for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
    constants += term_is_constant(mirror->plain, shape.operands[i]);
  }
  // Arrays are judged by what is read from them.
  if (asked != IMAGE(result) && constants < shape_operand_count(&shape) &&
      !term_index_width(mirror->plain, asked)) {
    Term differs = mirror_not(mirror, mirror_test(mirror, TERM_EQUAL, asked, IMAGE(result)));
    claims_add(mirror, kind == TERM_CONSTANT ? "folding" : "merging", 2 * shape.kind + !constants,
               &differs, 1);
  }
  return result;
}

// The operands of `shape` are the original's. Its width, and an array's index width, are filled in.
static Term like(Mirror *mirror, Term result, Shape shape) {
  unsigned index_width = term_index_width(mirror->original, result);
  shape.width = term_width(mirror->original, result);
  shape.detail = index_width ? index_width : shape.detail;
  for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
    shape.operands[i] = IMAGE(shape.operands[i]);
  }
  return store_intern_verbatim(mirror->plain, &shape);
}

#define LIKE(kind, detail, ...) like(mirror, result, (Shape){kind, 0, detail, {__VA_ARGS__}})

static Term zero_for(Mirror *mirror, Term value) {
  return term_constant(mirror->plain, term_width(mirror->plain, value), 0);
}

static Term shift(Mirror *mirror, TermKind kind, Term value, Term distance) {
  unsigned width = term_width(mirror->plain, value);
  unsigned distance_width = term_width(mirror->plain, distance);
  unsigned wider = width > distance_width ? width : distance_width;
  Term shifted = mirror_apply(mirror, kind,
                              mirror_resize(mirror, kind == TERM_SIGNED_SHIFT_RIGHT, value, wider),
                              mirror_resize(mirror, false, distance, wider));
  return mirror_resize(mirror, false, shifted, width);
}

// A sum wraps if it lies below its left operand without the right one being negative, or the
// reverse. A difference likewise, if it lies above.
static Term wraps(Mirror *mirror, TermKind kind, bool is_signed, Term left, Term right) {
  Term result = mirror_apply(mirror, kind, left, right);
  Term has_turned = kind == TERM_ADD ? mirror_test(mirror, BY_SIGN(LESS), result, left)
                                     : mirror_test(mirror, BY_SIGN(LESS), left, result);
  return mirror_apply(mirror, TERM_XOR, has_turned,
                      mirror_test(mirror, BY_SIGN(LESS), right, zero_for(mirror, right)));
}

static Shape float_shape(FloatingOperation operation, Term rounding, const Term *operands) {
  bool is_unary = operation == FLOATING_SQUARE_ROOT || operation == FLOATING_ROUND;
  Term second = is_unary ? TERM_NONE : operands[1];
  Term third = operation == FLOATING_MULTIPLY_ADD ? operands[2] : TERM_NONE;
  return (Shape){TERM_FLOAT_ARITHMETIC, 0, operation, {rounding, operands[0], second, third}};
}

// clang-format off
WRAP_BINARY(term_and, LIKE(TERM_AND, 0, left, right))
WRAP_BINARY(term_or, LIKE(TERM_OR, 0, left, right))
WRAP_BINARY(term_xor, LIKE(TERM_XOR, 0, left, right))
WRAP_BINARY(term_equal, LIKE(TERM_EQUAL, 0, left, right))
WRAP_BINARY(term_add, LIKE(TERM_ADD, 0, left, right))
WRAP_BINARY(term_subtract, LIKE(TERM_SUBTRACT, 0, left, right))
WRAP_BINARY(term_multiply, LIKE(TERM_MULTIPLY, 0, left, right))
WRAP_BINARY(term_shift_left, shift(mirror, TERM_SHIFT_LEFT, BOTH))
WRAP_BINARY(term_concatenate, LIKE(TERM_CONCATENATE, 0, left, right))
WRAP_BINARY(term_float_equal, LIKE(TERM_FLOAT_EQUAL, 0, left, right))
WRAP_BINARY(term_float_less, LIKE(TERM_FLOAT_LESS, 0, left, right))
WRAP_BINARY(term_array_read, LIKE(TERM_ARRAY_READ, 0, left, right))

WRAP_SIGNED(term_less, LIKE(BY_SIGN(LESS), 0, left, right))
WRAP_SIGNED(term_less_equal, mirror_not(mirror, LIKE(BY_SIGN(LESS), 0, right, left)))
WRAP_SIGNED(term_divide, LIKE(BY_SIGN(DIVIDE), 0, left, right))
WRAP_SIGNED(term_remainder, LIKE(BY_SIGN(REMAINDER), 0, left, right))
WRAP_SIGNED(term_shift_right, shift(mirror, BY_SIGN(SHIFT_RIGHT), BOTH))
WRAP_SIGNED(term_add_overflows, wraps(mirror, TERM_ADD, is_signed, BOTH))
WRAP_SIGNED(term_subtract_overflows, wraps(mirror, TERM_SUBTRACT, is_signed, BOTH))
WRAP_SIGNED(term_multiply_overflows, LIKE(BY_SIGN(MULTIPLY_OVERFLOWS), 0, left, right))

WRAP_CONSTRUCTOR(term_not, (TermStore *store, Term value), (store, value),
                 LIKE(TERM_NOT, 0, value))
WRAP_CONSTRUCTOR(term_negate, (TermStore *store, Term value), (store, value),
                 mirror_apply(mirror, TERM_SUBTRACT, zero_for(mirror, IMAGE(value)), IMAGE(value)))
WRAP_CONSTRUCTOR(term_ite, (TermStore *store, Term condition, Term then, Term otherwise),
                 (store, condition, then, otherwise),
                 LIKE(TERM_ITE, 0, condition, then, otherwise))
WRAP_CONSTRUCTOR(term_extract, (TermStore *store, Term value, unsigned low, unsigned width),
                 (store, value, low, width),
                 LIKE(TERM_EXTRACT, low, value))
WRAP_CONSTRUCTOR(term_resize, (TermStore *store, bool is_signed, Term value, unsigned width),
                 (store, is_signed, value, width),
                 mirror_resize(mirror, is_signed, IMAGE(value), width))

WRAP_CONSTRUCTOR(term_float_apply,
                 (TermStore *store, FloatingOperation operation, Term mode, const Term *operands),
                 (store, operation, mode, operands),
                 like(mirror, result, float_shape(operation, mode, operands)))
WRAP_CONSTRUCTOR(term_float_convert, (TermStore *store, Term mode, Term value, unsigned width),
                 (store, mode, value, width),
                 LIKE(TERM_FLOAT_CONVERT, 0, mode, value))
WRAP_CONSTRUCTOR(term_float_from_integer,
                 (TermStore *store, Term mode, bool is_signed, Term value, unsigned width),
                 (store, mode, is_signed, value, width),
                 LIKE(TERM_FLOAT_FROM_INTEGER, is_signed, mode, value))
WRAP_CONSTRUCTOR(term_float_to_integer,
                 (TermStore *store, bool is_signed, Term value, unsigned width),
                 (store, is_signed, value, width),
                 LIKE(TERM_FLOAT_TO_INTEGER, is_signed, value))

WRAP_CONSTRUCTOR(term_array_constant, (TermStore *store, unsigned index_width, Term value),
                 (store, index_width, value),
                 LIKE(TERM_ARRAY_CONSTANT, 0, value))
WRAP_CONSTRUCTOR(term_array_write, (TermStore *store, Term array, Term index, Term value),
                 (store, array, index, value),
                 LIKE(TERM_ARRAY_WRITE, 0, array, index, value))
WRAP_CONSTRUCTOR(term_array_splice,
                 (TermStore *store, Term array, Term start, Term count, Term source, Term from),
                 (store, array, start, count, source, from),
                 LIKE(TERM_ARRAY_SPLICE, 0, array, start, count, source, from))
// clang-format on
