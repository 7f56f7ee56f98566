// Arithmetic on monomials and polynomials. Recursion is on the distinct atoms of one monomial,
// which its degree bounds.
#include "backend/algebra/polynomial.h"

enum {
  MAXIMUM_DEGREE = 1024,
  MAXIMUM_PRODUCTS = 2048,
};

void monomials_free(Monomials *monomials) {
  VECTOR_FREE(&monomials->powers);
  map_free(&monomials->by_hash);
}

void ring_free(Ring *ring) {
  arena_free(&ring->arena);

  VECTOR_FREE(&ring->scratch);
}

Power monomial_power(const Ring *ring, Monomial monomial) {
  return monomial == MONOMIAL_ONE ? (Power){0} : ring->monomials->powers.items[monomial - 1];
}

static Monomial intern_power(Ring *ring, Monomial rest, Term atom, uint32_t exponent) {
  if (exponent == 0) {
    return rest;
  }
  for (uint64_t key = hash_combine((uint64_t)rest << 32 | atom, exponent);; key++) {
    Monomial found = map_get(&ring->monomials->by_hash, key);
    if (!found) {
      uint32_t degree = monomial_power(ring, rest).degree + exponent;
      VECTOR_PUSH(&ring->monomials->powers, (Power){rest, atom, exponent, degree});
      map_put(&ring->monomials->by_hash, key, ring->monomials->powers.count);
      return ring->monomials->powers.count;
    }
    Power power = monomial_power(ring, found);
    if (power.rest == rest && power.atom == atom && power.exponent == exponent) {
      return found;
    }
  }
}

Monomial monomial_multiply(Ring *ring, Monomial left, Monomial right) {
  if (left == MONOMIAL_ONE || right == MONOMIAL_ONE) {
    return left == MONOMIAL_ONE ? right : left;
  }
  Power first = monomial_power(ring, left);
  Power second = monomial_power(ring, right);
  if (first.atom < second.atom) {
    return monomial_multiply(ring, right, left);
  }
  bool is_shared = first.atom == second.atom;
  Monomial rest = monomial_multiply(ring, first.rest, is_shared ? second.rest : right);
  return intern_power(ring, rest, first.atom, first.exponent + (is_shared ? second.exponent : 0));
}

bool monomial_divide(Ring *ring, Monomial dividend, Monomial divisor, Monomial *quotient) {
  if (divisor == MONOMIAL_ONE) {
    *quotient = dividend;
    return true;
  }
  Power first = monomial_power(ring, dividend);
  Power second = monomial_power(ring, divisor);
  bool is_shared = first.atom == second.atom;
  uint32_t removed = is_shared ? second.exponent : 0;
  if (first.atom < second.atom || first.exponent < removed ||
      !monomial_divide(ring, first.rest, is_shared ? second.rest : divisor, quotient)) {
    return false;
  }
  *quotient = intern_power(ring, *quotient, first.atom, first.exponent - removed);
  return true;
}

bool monomial_less(const Ring *ring, Monomial left, Monomial right) {
  while (left != right) {
    Power first = monomial_power(ring, left);
    Power second = monomial_power(ring, right);
    if (first.degree != second.degree) {
      return first.degree < second.degree;
    }
    if (first.atom != second.atom) {
      return first.atom < second.atom;
    }
    if (first.exponent != second.exponent) {
      return first.exponent < second.exponent;
    }
    left = first.rest;
    right = second.rest;
  }
  return false;
}

static int compare_summands(const void *left, const void *right) {
  Monomial first = ((const Summand *)left)->monomial;
  Monomial second = ((const Summand *)right)->monomial;
  return (first > second) - (first < second);
}

// Turns the scratch list into a polynomial.
static Polynomial collect(Ring *ring, unsigned width, bool is_sorted) {
  Summand *items = ring->scratch.items;
  size_t count = ring->scratch.count;
  ring->work += count + 1;
  ring->scratch.count = 0;
  if (!is_sorted && count > 1) {
    qsort(items, count, sizeof(Summand), compare_summands);
  }
  uint32_t kept = 0;
  for (size_t next = 0; next < count;) {
    Summand sum = items[next++];
    while (next < count && items[next].monomial == sum.monomial) {
      sum.coefficient += items[next++].coefficient;
    }
    sum.coefficient = bits_truncate(sum.coefficient, width);
    if (sum.coefficient) {
      items[kept++] = sum;
    }
  }
  return (Polynomial){kept ? arena_duplicate(&ring->arena, items, kept * sizeof(Summand)) : NULL,
                      kept};
}

Polynomial polynomial_constant(Ring *ring, unsigned width, Bits value) {
  VECTOR_PUSH(&ring->scratch, (Summand){value, MONOMIAL_ONE});
  return collect(ring, width, true);
}

Polynomial polynomial_atom(Ring *ring, Term atom) {
  VECTOR_PUSH(&ring->scratch, (Summand){1, intern_power(ring, MONOMIAL_ONE, atom, 1)});
  return collect(ring, 1, true);
}

static Summand multiply_summands(Ring *ring, Summand left, Summand right) {
  return (Summand){left.coefficient * right.coefficient,
                   monomial_multiply(ring, left.monomial, right.monomial)};
}

Polynomial polynomial_add(Ring *ring, unsigned width, Polynomial left, Summand factor,
                          Polynomial right) {
  uint32_t first = 0;
  uint32_t second = 0;
  while (first < left.count || second < right.count) {
    if (second == right.count ||
        (first < left.count && left.summands[first].monomial < right.summands[second].monomial)) {
      VECTOR_PUSH(&ring->scratch, left.summands[first++]);
    } else {
      VECTOR_PUSH(&ring->scratch, multiply_summands(ring, factor, right.summands[second++]));
    }
  }
  return collect(ring, width, factor.monomial == MONOMIAL_ONE);
}

Polynomial polynomial_subtract(Ring *ring, unsigned width, Polynomial left, Polynomial right) {
  return polynomial_add(ring, width, left, (Summand){bits_mask(width), MONOMIAL_ONE}, right);
}

static uint32_t degree_of(const Ring *ring, Polynomial polynomial) {
  uint32_t highest = 0;
  for (uint32_t i = 0; i < polynomial.count; i++) {
    uint32_t degree = monomial_power(ring, polynomial.summands[i].monomial).degree;
    highest = degree > highest ? degree : highest;
  }
  return highest;
}

bool polynomial_multiply(Ring *ring, unsigned width, Polynomial left, Polynomial right,
                         Polynomial *product) {
  if ((uint64_t)left.count * right.count > MAXIMUM_PRODUCTS ||
      degree_of(ring, left) + degree_of(ring, right) > MAXIMUM_DEGREE) {
    return false;
  }
  for (uint32_t i = 0; i < left.count; i++) {
    for (uint32_t j = 0; j < right.count; j++) {
      VECTOR_PUSH(&ring->scratch, multiply_summands(ring, left.summands[i], right.summands[j]));
    }
  }
  *product = collect(ring, width, false);
  return true;
}

Bits odd_inverse(Bits value) {
  // Newton's iteration doubles the correct low bits each time.
  Bits inverse = value;
  while (inverse * value != 1) {
    inverse *= 2 - inverse * value;
  }
  return inverse;
}
