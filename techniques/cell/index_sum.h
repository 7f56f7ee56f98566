// Indices as sums of multiples. Casts and wrapping are ignored, which is good enough for a guess.
#pragma once

#include "ir/expression.h"

enum {
  INDEX_SUM_MOST_SUMMANDS = 8,
};

typedef struct IndexSummand {
  const Expression *atom;
  int64_t factor;
} IndexSummand;

typedef struct IndexSum {
  IndexSummand summands[INDEX_SUM_MOST_SUMMANDS];
  unsigned count;
  int64_t constant;
  bool is_lost; // there were too many summands, or a number was too large
} IndexSum;

IndexSum index_sum_of(const Expression *expression);
void index_sum_add(IndexSum *sum, const IndexSum *addend, int64_t factor);
void index_sum_add_summand(IndexSum *sum, const Expression *atom, int64_t factor);
// Of `left` minus `right`.
IndexSum index_sum_difference(const Expression *left, const Expression *right);
// Removes the variable's summand and returns its factor.
int64_t index_sum_take(IndexSum *sum, const Variable *variable);
// Removes the summands that are multiples of `stride`, and returns how many strides they make.
IndexSum index_sum_take_multiples(IndexSum *sum, int64_t stride);
const Expression *index_sum_expression(Arena *arena, const IndexSum *sum, Type type);

static inline bool index_sum_is_constant(const IndexSum *sum) {
  return !sum->is_lost && sum->count == 0;
}
