// Tells what arithmetic a term has under it, which decides how a query is attacked.
#pragma once

#include "backend/term.h"
#include "backend/terms/term_map.h"

// From the easiest to the hardest.
typedef enum Arithmetic {
  ARITHMETIC_COUNTING = 1, // only constants are added
  ARITHMETIC_LINEAR,
  ARITHMETIC_PRODUCTS,
  ARITHMETIC_FLOATS,
} Arithmetic;

// `known` remembers the answers between calls.
Arithmetic survey_arithmetic(const TermStore *store, TermMap *known, Term term);
