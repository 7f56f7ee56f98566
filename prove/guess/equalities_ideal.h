// The polynomials with small integer coefficients that vanish on a set of points.
#pragma once

#include "support/deadline.h"
#include "support/vector.h"

enum {
  IDEAL_MOST_COLUMNS = 32,
  IDEAL_MOST_SUMMANDS = 12,
};

typedef struct Points {
  const int64_t *values; // row by row
  size_t row_count;
  size_t row_length;
  uint32_t columns[IDEAL_MOST_COLUMNS]; // the positions in a row that are variables
  size_t column_count;
} Points;

typedef struct PowerProduct {
  uint8_t exponents[IDEAL_MOST_COLUMNS];
  uint8_t degree;
} PowerProduct;

// The summands add up to `constant`, modulo 2^64. The first is the leading one, and is positive.
typedef struct Relation {
  PowerProduct monomials[IDEAL_MOST_SUMMANDS];
  int64_t coefficients[IDEAL_MOST_SUMMANDS];
  size_t summand_count;
  uint64_t constant;
} Relation;

typedef VECTOR(Relation) RelationList;

// Appends relations by rising degree, none with a multiple of an earlier leading monomial in it.
// Later columns are expressed by earlier ones. Stops before `degree` if the points are too few.
void ideal_find_relations(const Points *points, unsigned degree, Deadline deadline,
                          RelationList *relations);
