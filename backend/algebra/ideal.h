// Polynomials that are known to be zero modulo 2^width, as rewrite rules. Reducing only ever adds
// multiples of them, so it keeps a polynomial's value; nothing is divided by an even number.
#pragma once

#include "backend/algebra/polynomial.h"
#include "backend/algebra/reasons.h"

typedef struct Equation {
  Polynomial polynomial;
  Reasons reasons;
} Equation;

// An Ideal that is zeroed but for its ring and width is ready.
typedef struct Ideal {
  Ring *ring;
  unsigned width;
  VECTOR(struct Rule) rules;
  VECTOR(Equation) pending;
  uint64_t work_limit; // for ring->work; past it, nothing is reduced any further
  bool has_conflict;   // a constant other than zero is zero
  Reasons conflict;
} Ideal;

void ideal_free(Ideal *ideal);
void ideal_add(Ideal *ideal, Equation equation);
// Gives a polynomial that is equal for the reasons that are added.
void ideal_reduce(Ideal *ideal, Equation *equation);
