// An equation that can be solved for an atom eliminates it. Any other rewrites its leading
// monomial. The latter are kept reduced by all others. No rule has the atom of an earlier
// elimination in it, so reduction ends.
#include "backend/algebra/ideal.h"

enum {
  MAXIMUM_SUMMANDS = 600,
};

typedef struct Rule {
  Equation equation;
  Monomial head;
  unsigned twos; // the head's coefficient is 2^twos
  bool eliminates;
} Rule;

void ideal_free(Ideal *ideal) {
  VECTOR_FREE(&ideal->rules);
  VECTOR_FREE(&ideal->pending);
}

// Finds the multiple of the rule that cancels one summand.
static bool find_multiple(Ideal *ideal, const Rule *rule, Polynomial polynomial, Summand *factor) {
  ideal->ring->work += polynomial.count;
  for (uint32_t i = polynomial.count; i-- > 0;) {
    Summand summand = polynomial.summands[i];
    Monomial quotient;
    if (bits_trailing_zeros(summand.coefficient) >= rule->twos &&
        monomial_divide(ideal->ring, summand.monomial, rule->head, &quotient)) {
      SignedBits coefficient = bits_signed(summand.coefficient, ideal->width);
      *factor = (Summand){-(Bits)(coefficient >> rule->twos), quotient};
      return true;
    }
  }
  return false;
}

static bool has_room(const Ideal *ideal, Polynomial polynomial) {
  return ideal->ring->work < ideal->work_limit && polynomial.count <= MAXIMUM_SUMMANDS;
}

void ideal_reduce(Ideal *ideal, Equation *equation) {
  for (bool has_changed = true; has_changed;) {
    has_changed = false;
    VECTOR_EACH(rule, &ideal->rules) {
      Summand factor;
      while (has_room(ideal, equation->polynomial) &&
             find_multiple(ideal, rule, equation->polynomial, &factor)) {
        equation->polynomial = polynomial_add(ideal->ring, ideal->width, equation->polynomial,
                                              factor, rule->equation.polynomial);
        reasons_add(&equation->reasons, &rule->equation.reasons);
        has_changed = true;
      }
    }
  }
}

static bool occurs_elsewhere(Ring *ring, Polynomial polynomial, Monomial atom) {
  for (uint32_t i = 0; i < polynomial.count; i++) {
    Monomial monomial = polynomial.summands[i].monomial;
    Monomial quotient;
    if (monomial != atom && monomial_divide(ring, monomial, atom, &quotient)) {
      return true;
    }
  }
  return false;
}

// The newest atom that the equation can be solved for, or else its leading summand.
static Summand choose_head(Ring *ring, Polynomial polynomial, bool *is_solvable) {
  Summand leading = polynomial.summands[0];
  Summand solvable = {0, MONOMIAL_ONE};
  for (uint32_t i = 0; i < polynomial.count; i++) {
    Summand summand = polynomial.summands[i];
    if (monomial_less(ring, leading.monomial, summand.monomial)) {
      leading = summand;
    }
    if (monomial_power(ring, summand.monomial).degree == 1 && (summand.coefficient & 1) &&
        monomial_less(ring, solvable.monomial, summand.monomial) &&
        !occurs_elsewhere(ring, polynomial, summand.monomial)) {
      solvable = summand;
    }
  }
  *is_solvable = solvable.coefficient != 0;
  return *is_solvable ? solvable : leading;
}

static void add_rule(Ideal *ideal, Equation equation) {
  bool is_solvable;
  Summand head = choose_head(ideal->ring, equation.polynomial, &is_solvable);
  Rule rule = {equation, head.monomial, bits_trailing_zeros(head.coefficient), is_solvable};
  Bits odd_part = (Bits)(bits_signed(head.coefficient, ideal->width) >> rule.twos);
  rule.equation.polynomial =
      polynomial_add(ideal->ring, ideal->width, (Polynomial){0},
                     (Summand){odd_inverse(odd_part), MONOMIAL_ONE}, equation.polynomial);
  size_t kept = 0;
  VECTOR_EACH(other, &ideal->rules) {
    Summand factor;
    if (!other->eliminates && find_multiple(ideal, &rule, other->equation.polynomial, &factor)) {
      VECTOR_PUSH(&ideal->pending, other->equation);
    } else {
      ideal->rules.items[kept++] = *other;
    }
  }
  ideal->rules.count = kept;
  VECTOR_PUSH(&ideal->rules, rule);
}

void ideal_add(Ideal *ideal, Equation equation) {
  VECTOR_PUSH(&ideal->pending, equation);
  while (ideal->pending.count > 0) {
    Equation next = VECTOR_POP(&ideal->pending);
    ideal_reduce(ideal, &next);
    if (next.polynomial.count == 0 || !has_room(ideal, next.polynomial)) {
      continue;
    }
    if (polynomial_is_constant(next.polynomial)) {
      ideal->has_conflict = true;
      ideal->conflict = next.reasons;
    } else {
      add_rule(ideal, next);
    }
  }
}
