// Indices as sums of multiples. Casts and wrapping are ignored, which is good enough for a guess.
#pragma once

#include "ir/expression.h"

enum {
  LINEAR_MOST_TERMS = 8,
};

typedef struct LinearTerm {
  const Expression *atom;
  int64_t factor;
} LinearTerm;

typedef struct Linear {
  LinearTerm terms[LINEAR_MOST_TERMS];
  unsigned count;
  int64_t constant;
  bool is_lost; // there were too many terms, or a number was too large
} Linear;

Linear linear_of(const Expression *expression);
void linear_add(Linear *sum, const Linear *addend, int64_t factor);
void linear_add_term(Linear *sum, const Expression *atom, int64_t factor);
// Of `left` minus `right`.
Linear linear_difference(const Expression *left, const Expression *right);
// Removes the variable's term and returns its factor.
int64_t linear_take(Linear *sum, const Variable *variable);
const Expression *linear_expression(Arena *arena, const Linear *sum, Type type);

static inline bool linear_is_constant(const Linear *sum) {
  return !sum->is_lost && sum->count == 0;
}
