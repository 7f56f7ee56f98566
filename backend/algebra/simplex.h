// Linear constraints over the integers: the simplex method with branch and bound, in exact
// arithmetic. Whatever does not fit its limits is left out, which can only lose a refutation.
#pragma once

#include "backend/algebra/reasons.h"
#include "support/bits.h"
#include "support/vector.h"

enum {
  SIMPLEX_COLUMNS = 72,
  SIMPLEX_ROWS = 240,
  // With these, no sum of products along a row overflows.
  SIMPLEX_COEFFICIENT_BITS = 40,
  SIMPLEX_VALUE_BITS = 80,
};

// Numbered from 1. Zero is "none", which functions return when the tableau is full.
typedef uint32_t Unknown;

typedef struct Addend {
  Unknown unknown;
  int64_t coefficient;
} Addend;

// A Simplex that is zeroed but for its limit is empty and ready.
typedef struct Simplex {
  VECTOR(struct UnknownState) unknowns;
  VECTOR(struct Row) rows;
  Unknown columns[SIMPLEX_COLUMNS];
  unsigned column_count;
  VECTOR(struct Exclusion) exclusions;
  bool has_overflowed;
  uint64_t work;
  uint64_t work_limit; // past it, nothing more is decided
} Simplex;

void simplex_free(Simplex *simplex);

// An unbounded unknown whose values are the multiples of `step`.
Unknown simplex_add_unknown(Simplex *simplex, SignedBits step);
Unknown simplex_add_sum(Simplex *simplex, const Addend *addends, size_t count);
void simplex_bound(Simplex *simplex, Unknown unknown, bool is_upper, SignedBits limit,
                   Reasons reasons);
void simplex_exclude(Simplex *simplex, Unknown unknown, SignedBits value, Reasons reasons);

// True if the constraints have no solution, for the reasons in `conflict`.
bool simplex_refutes(Simplex *simplex, Reasons *conflict);
// True if every solution gives the unknown this value.
bool simplex_implies(Simplex *simplex, Unknown unknown, SignedBits value, Reasons *reasons);
