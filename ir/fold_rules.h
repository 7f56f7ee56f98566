// The groups of rules behind fold_node(). Each returns the node itself if no rule applies.
#pragma once

#include "ir/fold.h"

const Expression *fold_comparison(Arena *arena, const Expression *node);
const Expression *fold_overflow(Arena *arena, const Expression *node);
// For the operators whose first operand is a pointer.
const Expression *fold_pointer_operation(Arena *arena, const Expression *node);

// Whether every value of the integer or bool type `from` is one of `to`.
static inline bool fold_type_fits(Type from, Type to) {
  if (from.kind == TYPE_FLOAT || from.kind == TYPE_POINTER || !type_is_integer(to)) {
    return false;
  }
  return type_is_signed(from) == type_is_signed(to) ? from.width <= to.width
                                                    : type_is_signed(to) && from.width < to.width;
}

static inline bool fold_is_constant(const Expression *expression) {
  return expression->kind == OPERATOR_CONSTANT;
}
