// An operator with its operands: a term taken apart, or one that is about to be built.
#pragma once

#include "backend/term.h"

enum {
  SHAPE_MAXIMUM_OPERANDS = 5,
};

// Operands come in the order of the constructor's parameters; unused ones are TERM_NONE.
typedef struct Shape {
  TermKind kind;
  unsigned width;
  // The low bit of an extract, the FloatingOperation, whether a conversion's integer is signed,
  // or the index width of an array.
  unsigned detail;
  Term operands[SHAPE_MAXIMUM_OPERANDS];
} Shape;

static inline unsigned shape_operand_count(const Shape *shape) {
  unsigned count = 0;
  while (count < SHAPE_MAXIMUM_OPERANDS && shape->operands[count]) {
    count++;
  }
  return count;
}

Shape shape_of(const TermStore *store, Term term);
// Calls the shape's constructor. Not for constants and variables.
Term shape_build(TermStore *store, const Shape *shape);
// The result for these values of the operands. Not for variables and arrays.
Bits shape_evaluate(const TermStore *store, const Shape *shape, const Bits *values);
