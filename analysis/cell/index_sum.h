// Indices as sums of multiples. Casts and wrapping are ignored, which is good enough for a guess.
#pragma once

#include "ir/expression.h"

enum {
  INDEX_SUM_MOST_TERMS = 8,
};

typedef struct IndexTerm {
  const Expression *atom;
  int64_t factor;
} IndexTerm;

typedef struct IndexSum {
  IndexTerm terms[INDEX_SUM_MOST_TERMS];
  unsigned count;
  int64_t constant;
  bool is_lost; // there were too many terms, or a number was too large
} IndexSum;

IndexSum index_sum_of(const Expression *expression);
void index_sum_add(IndexSum *sum, const IndexSum *addend, int64_t factor);
void index_sum_add_term(IndexSum *sum, const Expression *atom, int64_t factor);
// Of `left` minus `right`.
IndexSum index_sum_difference(const Expression *left, const Expression *right);
// Removes the variable's term and returns its factor.
int64_t index_sum_take(IndexSum *sum, const Variable *variable);
// Removes the terms that are multiples of `stride`, and returns how many strides they make.
IndexSum index_sum_take_multiples(IndexSum *sum, int64_t stride);
const Expression *index_sum_expression(Arena *arena, const IndexSum *sum, Type type);

static inline bool index_sum_is_constant(const IndexSum *sum) {
  return !sum->is_lost && sum->count == 0;
}
