// Tells what arithmetic a term has under it, which decides how a query is attacked.
#pragma once

#include "backend/term.h"
#include "backend/terms/term_map.h"

// From the easiest to the hardest.
typedef enum Arithmetic {
  ARITHMETIC_COUNTING = 1, // only constants are added and compared with
  ARITHMETIC_LINEAR,
  ARITHMETIC_PRODUCTS,
  ARITHMETIC_FLOATS,
} Arithmetic;

// A zeroed Survey is ready.
typedef struct Survey {
  TermMap known;
  size_t size; // how many terms it has seen
} Survey;

Arithmetic survey_arithmetic(Survey *survey, const TermStore *store, Term term);
