// Keeps the mirrors, and copies terms into them.
#include "mirror.h"

#include "support/memory.h"

// The wrappers have the signatures of what they wrap, so they cannot pass this on.
static _Thread_local Map mirrors; // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

Mirror *mirror_of(const TermStore *store) {
  Mirror *mirror = map_get_pointer(&mirrors, (uintptr_t)store);
  if (!mirror) {
    mirror = memory_allocate(1, sizeof(Mirror));
    *mirror = (Mirror){.original = store, .plain = term_store_create()};
    map_put_pointer(&mirrors, (uintptr_t)store, mirror);
  }
  return mirror;
}

void mirror_drop(const TermStore *store) {
  Mirror *mirror = map_get_pointer(&mirrors, (uintptr_t)store);
  if (mirror) {
    map_put_pointer(&mirrors, (uintptr_t)store, NULL);
    term_store_free(mirror->plain);
    term_map_free(&mirror->images);
    free(mirror);
  }
}

static Term copy_variable(const Mirror *mirror, Term variable) {
  const TermStore *store = mirror->original;
  const TermNode *node = node_of(store, variable);
  Term bounds = node->operands[2];
  if (!bounds) {
    return term_variable(mirror->plain, node->width, variable);
  }
  Bits low = term_value(store, node_left(store, bounds));
  Bits high = term_value(store, node_right(store, bounds));
  return term_bounded_variable(mirror->plain, node->width, variable, low > high, low, high);
}

// Its operands have images.
static Term copy(const Mirror *mirror, Term term, Shape shape) {
  switch (shape.kind) {
  case TERM_CONSTANT:
    return term_constant(mirror->plain, shape.width, term_value(mirror->original, term));
  case TERM_VARIABLE:
    return copy_variable(mirror, term);
  case TERM_ARRAY_VARIABLE:
    return term_array_variable(mirror->plain, shape.detail, shape.width, term);
  default:
    for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
      shape.operands[i] = term_map_get(&mirror->images, shape.operands[i]);
    }
    return store_intern_verbatim(mirror->plain, &shape);
  }
}

Term mirror_image(Mirror *mirror, Term term) {
  TermList pending = {0};
  while (!term_map_get(&mirror->images, term)) {
    Term next = pending.count > 0 ? VECTOR_POP(&pending) : term;
    Shape shape = shape_of(mirror->original, next);
    Term missing = TERM_NONE;
    for (unsigned i = 0; i < shape_operand_count(&shape); i++) {
      missing = term_map_get(&mirror->images, shape.operands[i]) ? missing : shape.operands[i];
    }
    if (missing) {
      VECTOR_PUSH(&pending, next);
      VECTOR_PUSH(&pending, missing);
    } else {
      term_map_put(&mirror->images, next, copy(mirror, next, shape));
    }
  }
  VECTOR_FREE(&pending);
  return term_map_get(&mirror->images, term);
}

Term mirror_apply(Mirror *mirror, TermKind kind, Term left, Term right) {
  return store_intern_verbatim(mirror->plain,
                               &(Shape){kind, term_width(mirror->plain, left), 0, {left, right}});
}

Term mirror_test(Mirror *mirror, TermKind kind, Term left, Term right) {
  return store_intern_verbatim(mirror->plain, &(Shape){kind, 1, 0, {left, right}});
}

Term mirror_not(Mirror *mirror, Term value) {
  return mirror_apply(mirror, TERM_NOT, value, TERM_NONE);
}

Term mirror_resize(Mirror *mirror, bool is_signed, Term value, unsigned width) {
  unsigned from_width = term_width(mirror->plain, value);
  if (width == from_width) {
    return value;
  }
  TermKind extension = is_signed ? TERM_SIGN_EXTEND : TERM_ZERO_EXTEND;
  return store_intern_verbatim(
      mirror->plain, &(Shape){width < from_width ? TERM_EXTRACT : extension, width, 0, {value}});
}
