// Polynomials modulo 2^width whose unknowns, the atoms, are terms of that width.
#pragma once

#include "backend/term.h"
#include "support/arena.h"
#include "support/map.h"

// A product of powers of atoms. Equal products have equal numbers.
typedef uint32_t Monomial;

enum {
  MONOMIAL_ONE = 0,
};

// rest * atom^exponent, where all atoms of `rest` are lower.
typedef struct Power {
  Monomial rest;
  Term atom;
  uint32_t exponent;
  uint32_t degree; // of the whole monomial
} Power;

typedef struct __attribute__((packed, aligned(4))) Summand {
  Bits coefficient; // never zero
  Monomial monomial;
} Summand;

// Immutable, and sorted by the numbers of the monomials. A zeroed polynomial is 0.
typedef struct Polynomial {
  const Summand *summands;
  uint32_t count;
} Polynomial;

typedef struct Monomials {
  VECTOR(Power) powers; // of monomial index + 1
  Map by_hash;
} Monomials;

void monomials_free(Monomials *monomials);

// Owns polynomials. Those of rings with the same monomials can be mixed.
typedef struct Ring {
  Monomials *monomials;
  Arena arena;
  VECTOR(Summand) scratch;
  uint64_t work; // summands handled so far
} Ring;

void ring_free(Ring *ring);

// All zero for MONOMIAL_ONE.
Power monomial_power(const Ring *ring, Monomial monomial);
Monomial monomial_multiply(Ring *ring, Monomial left, Monomial right);
// False if `divisor` does not divide `dividend`.
bool monomial_divide(Ring *ring, Monomial dividend, Monomial divisor, Monomial *quotient);
// An order that multiplication keeps: by degree, and then by the highest atom.
bool monomial_less(const Ring *ring, Monomial left, Monomial right);

Polynomial polynomial_constant(Ring *ring, unsigned width, Bits value);
Polynomial polynomial_atom(Ring *ring, Term atom);
// left + factor * right
Polynomial polynomial_add(Ring *ring, unsigned width, Polynomial left, Summand factor,
                          Polynomial right);
Polynomial polynomial_subtract(Ring *ring, unsigned width, Polynomial left, Polynomial right);
// False if the product would take too long or have too high a degree.
bool polynomial_multiply(Ring *ring, unsigned width, Polynomial left, Polynomial right,
                         Polynomial *product);

static inline bool polynomial_is_constant(Polynomial polynomial) {
  return polynomial.count == 0 ||
         (polynomial.count == 1 && polynomial.summands[0].monomial == MONOMIAL_ONE);
}

static inline Bits polynomial_offset(Polynomial polynomial) {
  return polynomial.count > 0 && polynomial.summands[0].monomial == MONOMIAL_ONE
             ? polynomial.summands[0].coefficient
             : 0;
}

// The inverse of an odd number modulo 2^128.
Bits odd_inverse(Bits value);
