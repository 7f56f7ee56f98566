// The terms of a query, and their envelopes when each variable is confined to an interval.
#pragma once

#include "backend/terms/envelope.h"

// Of bit patterns, read as unsigned.
typedef struct PatternRange {
  Bits low;
  Bits high;
} PatternRange;

enum {
  CONE_MAXIMUM_VARIABLES = 12,
};

typedef struct ConeNode {
  Shape shape;
  uint32_t operands[SHAPE_MAXIMUM_OPERANDS]; // nodes; a variable has its number here
  uint64_t evaluated;                        // the last box for which `envelope` was computed
  uint64_t visited;
  Envelope envelope;
} ConeNode;

typedef struct Cone {
  const TermStore *store;
  VECTOR(ConeNode) nodes;
  IndexList roots;
  Term variables[CONE_MAXIMUM_VARIABLES];
  bool is_float[CONE_MAXIMUM_VARIABLES]; // used as one somewhere
  unsigned variable_count;
  IndexList pending;
  uint64_t boxes; // evaluated so far
  uint64_t work;
} Cone;

// False if the query is too large, has too many variables, or reads an array variable. Either way
// the cone is to be freed.
bool cone_build(Cone *cone, const TermStore *store, const Term *conditions, size_t count);
void cone_free(Cone *cone);

// TERM_TRUE if the conditions hold all over the box, TERM_FALSE if nowhere, else TERM_NONE.
// A box has one interval for each variable.
Term cone_evaluate(Cone *cone, const PatternRange *box);
