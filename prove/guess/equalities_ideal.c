// The Buchberger-Moeller algorithm modulo a prime: monomials are taken in order, and each is either
// independent of the earlier ones on the points, or gives a relation.
#include "prove/guess/equalities_ideal.h"

#include "support/bits.h"
#include "support/memory.h"
#include "support/random.h"

enum {
  PRIME_BITS = 61,
  MOST_MONOMIALS = 128,
  SPARE_ROWS = 4, // beyond the number of monomials, lest a polynomial fit by chance
  LARGEST_COEFFICIENT = 1 << 20,
  LARGEST_DENOMINATOR = 1 << 12,
  WORK_PER_ENTRY = 2,
};

static const uint64_t PRIME = ((uint64_t)1 << PRIME_BITS) - 1;

typedef struct BasisVector {
  PowerProduct monomial;
  size_t pivot;
  // Reduced values on the buckets, then the combination of monomials that has them.
  uint64_t *entries;
} BasisVector;

// Rows are summed into buckets with random weights, which keeps their relations and adds none.
typedef struct Elimination {
  const Points *points;
  size_t bucket_count;
  size_t length; // of a vector
  uint64_t *weights;
  VECTOR(BasisVector) basis;
  VECTOR(PowerProduct) leaders;
} Elimination;

static uint64_t add(uint64_t left, uint64_t right) {
  return left + right >= PRIME ? left + right - PRIME : left + right;
}

static uint64_t multiply(uint64_t left, uint64_t right) {
  Bits product = (Bits)left * right;
  return add((uint64_t)product & PRIME, (uint64_t)(product >> PRIME_BITS));
}

static uint64_t residue(int64_t value) {
  int64_t rest = value % (int64_t)PRIME;
  return (uint64_t)(rest < 0 ? rest + (int64_t)PRIME : rest);
}

static uint64_t invert(uint64_t value) {
  uint64_t result = 1;
  for (uint64_t exponent = PRIME - 2; exponent != 0; exponent >>= 1) {
    result = exponent & 1 ? multiply(result, value) : result;
    value = multiply(value, value);
  }
  return result;
}

static int64_t coordinate(const Points *points, size_t row, size_t column) {
  return points->values[row * points->row_length + points->columns[column]];
}

static uint64_t *evaluate(const Elimination *elimination, const PowerProduct *monomial) {
  const Points *points = elimination->points;
  uint64_t *entries = memory_allocate(elimination->length, sizeof(uint64_t));
  uint64_t *values = memory_duplicate(elimination->weights, points->row_count, sizeof(uint64_t));
  for (size_t column = 0; column < points->column_count; column++) {
    for (unsigned power = 0; power < monomial->exponents[column]; power++) {
      for (size_t row = 0; row < points->row_count; row++) {
        values[row] = multiply(values[row], residue(coordinate(points, row, column)));
      }
    }
  }
  for (size_t row = 0; row < points->row_count; row++) {
    uint64_t *bucket = &entries[row % elimination->bucket_count];
    *bucket = add(*bucket, values[row]);
  }
  free(values);
  return entries;
}

static void reduce(const Elimination *elimination, uint64_t *entries) {
  for (size_t position = 0; position < elimination->basis.count; position++) {
    const BasisVector *vector = &elimination->basis.items[position];
    uint64_t factor = PRIME - entries[vector->pivot];
    for (size_t index = vector->pivot;
         factor != PRIME && index <= elimination->bucket_count + position; index++) {
      entries[index] = add(entries[index], multiply(factor, vector->entries[index]));
    }
  }
}

// The denominator of the fraction with a small numerator that the residue stands for, or 0.
static int64_t find_denominator(uint64_t value) {
  int64_t remainders[2] = {(int64_t)PRIME, (int64_t)value};
  int64_t factors[2] = {0, 1};
  while (remainders[1] > LARGEST_COEFFICIENT) {
    int64_t quotient = remainders[0] / remainders[1];
    int64_t remainder = remainders[0] - quotient * remainders[1];
    int64_t factor = factors[0] - quotient * factors[1];
    remainders[0] = remainders[1];
    remainders[1] = remainder;
    factors[0] = factors[1];
    factors[1] = factor;
  }
  int64_t denominator = factors[1] < 0 ? -factors[1] : factors[1];
  return denominator <= LARGEST_DENOMINATOR ? denominator : 0;
}

static uint64_t sum_at_first_point(const Points *points, const Relation *relation) {
  uint64_t sum = 0;
  for (size_t summand = 0; summand < relation->summand_count; summand++) {
    uint64_t product = (uint64_t)relation->coefficients[summand];
    for (size_t column = 0; column < points->column_count; column++) {
      for (unsigned power = 0; power < relation->monomials[summand].exponents[column]; power++) {
        product *= (uint64_t)coordinate(points, 0, column);
      }
    }
    sum += product;
  }
  return sum;
}

// The first basis vector is the constant, which may be large, so it is worked out from a point.
static bool lift(const Elimination *elimination, const PowerProduct *leader,
                 const uint64_t *combination, Relation *relation) {
  int64_t scale = 1;
  for (size_t position = 1; position < elimination->basis.count; position++) {
    scale *= find_denominator(multiply(combination[position], (uint64_t)scale));
    if (scale == 0 || scale > LARGEST_DENOMINATOR) {
      return false;
    }
  }
  *relation = (Relation){.monomials = {*leader}, .coefficients = {scale}, .summand_count = 1};
  for (size_t position = elimination->basis.count; position-- > 1;) {
    uint64_t value = multiply(combination[position], (uint64_t)scale);
    if (value == 0) {
      continue;
    }
    if (relation->summand_count == IDEAL_MOST_SUMMANDS) {
      return false;
    }
    relation->monomials[relation->summand_count] = elimination->basis.items[position].monomial;
    relation->coefficients[relation->summand_count++] =
        value > PRIME / 2 ? (int64_t)value - (int64_t)PRIME : (int64_t)value;
  }
  relation->constant = sum_at_first_point(elimination->points, relation);
  return true;
}

static void take_monomial(Elimination *elimination, PowerProduct monomial,
                          RelationList *relations) {
  uint64_t *entries = evaluate(elimination, &monomial);
  entries[elimination->bucket_count + elimination->basis.count] = 1;
  reduce(elimination, entries);
  size_t pivot = 0;
  while (pivot < elimination->bucket_count && entries[pivot] == 0) {
    pivot++;
  }
  if (pivot < elimination->bucket_count) {
    uint64_t inverse = invert(entries[pivot]);
    for (size_t index = pivot; index < elimination->length; index++) {
      entries[index] = multiply(entries[index], inverse);
    }
    VECTOR_PUSH(&elimination->basis, (BasisVector){monomial, pivot, entries});
    return;
  }
  Relation relation;
  if (lift(elimination, &monomial, entries + elimination->bucket_count, &relation)) {
    VECTOR_PUSH(relations, relation);
  }
  VECTOR_PUSH(&elimination->leaders, monomial);
  free(entries);
}

static bool is_multiple_of_leader(const Elimination *elimination, const PowerProduct *monomial) {
  VECTOR_EACH(leader, &elimination->leaders) {
    size_t column = 0;
    while (column < IDEAL_MOST_COLUMNS &&
           leader->exponents[column] <= monomial->exponents[column]) {
      column++;
    }
    if (column == IDEAL_MOST_COLUMNS) {
      return true;
    }
  }
  return false;
}

static bool ends_by(const PowerProduct *monomial, size_t column) {
  for (size_t later = column + 1; later < IDEAL_MOST_COLUMNS; later++) {
    if (monomial->exponents[later] != 0) {
      return false;
    }
  }
  return true;
}

// Each monomial arises once: from its last variable and an independent one of the degree below.
static bool take_degree(Elimination *elimination, unsigned degree, Deadline deadline,
                        RelationList *relations) {
  size_t lower_count = elimination->basis.count;
  for (size_t column = 0; column < elimination->points->column_count; column++) {
    for (size_t position = 0; position < lower_count; position++) {
      PowerProduct monomial = elimination->basis.items[position].monomial;
      if (monomial.degree + 1U != degree || !ends_by(&monomial, column)) {
        continue;
      }
      monomial.exponents[column]++;
      monomial.degree++;
      if (elimination->basis.count >= MOST_MONOMIALS ||
          (degree > 1 && elimination->basis.count + SPARE_ROWS > elimination->bucket_count)) {
        return false;
      }
      if (!is_multiple_of_leader(elimination, &monomial)) {
        take_monomial(elimination, monomial, relations);
        deadline_charge(deadline,
                        WORK_PER_ENTRY * (elimination->length * (1 + elimination->basis.count) +
                                          elimination->points->row_count));
      }
    }
  }
  return !deadline_passed(deadline);
}

void ideal_find_relations(const Points *points, unsigned degree, Deadline deadline,
                          RelationList *relations) {
  size_t most_monomials = degree > 1 ? MOST_MONOMIALS : IDEAL_MOST_COLUMNS + 1;
  size_t wanted = most_monomials + SPARE_ROWS;
  Elimination elimination = {
      .points = points, .bucket_count = points->row_count < wanted ? points->row_count : wanted};
  elimination.length = elimination.bucket_count + most_monomials + 1;
  elimination.weights = memory_allocate(points->row_count, sizeof(uint64_t));
  Random random = {0};
  for (size_t row = 0; row < points->row_count; row++) {
    elimination.weights[row] = 1 + random_below(&random, PRIME - 1);
  }
  take_monomial(&elimination, (PowerProduct){0}, relations);
  unsigned next = 1;
  while (next <= degree && take_degree(&elimination, next, deadline, relations)) {
    next++;
  }
  VECTOR_EACH(vector, &elimination.basis) {
    free(vector->entries);
  }
  VECTOR_FREE(&elimination.basis);
  VECTOR_FREE(&elimination.leaders);
  free(elimination.weights);
}
