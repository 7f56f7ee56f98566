// Expands sums and products on demand and remembers the results. Any other term is an atom, and so
// is one whose polynomial would be too large.
#include "backend/algebra/normalizer.h"

#include "backend/terms/rewrite.h"
#include "support/memory.h"

enum {
  MAXIMUM_SUMMANDS = 256,
  // Once this much memory is spent, only small polynomials are expanded further.
  GENEROUS_BYTES = 8 << 20,
  FRUGAL_SUMMANDS = 4,
  STEP_LEAVES = 16,
};

struct Normalizer {
  Monomials monomials;
  Ring ring;
  TermMap known; // index + 1
  VECTOR(Polynomial) polynomials;
  TermList pending;
};

void normalizer_free(Normalizer *normalizer) {
  if (normalizer) {
    ring_free(&normalizer->ring);
    monomials_free(&normalizer->monomials);
    term_map_free(&normalizer->known);
    VECTOR_FREE(&normalizer->polynomials);
    VECTOR_FREE(&normalizer->pending);
    free(normalizer);
  }
}

Ring *normalizer_ring(TermStore *store) {
  if (!store->normalizer) {
    store->normalizer = memory_allocate(1, sizeof(Normalizer));
    store->normalizer->ring.monomials = &store->normalizer->monomials;
  }
  return &store->normalizer->ring;
}

static bool is_ring_operation(const TermStore *store, Term term) {
  return node_is(store, term, TERM_ADD) || node_is(store, term, TERM_SUBTRACT) ||
         node_is(store, term, TERM_MULTIPLY);
}

// Whether the term is a choice whose branches may differ by only a constant.
static bool is_step(const TermStore *store, Term term) {
  const TermNode *node = node_of(store, term);
  Bits offset;
  if (node->kind != TERM_ITE || node->width == 1 || node->detail) {
    return false;
  }
  return node->leaves ? node->leaves > 2 && node->leaves <= STEP_LEAVES
                      : term_split_offset(store, node->operands[1], &offset) ==
                            term_split_offset(store, node->operands[2], &offset);
}

// Whether a change of width distributes over the operation under it, and with which sign.
// Truncation always does; extension does if the operation never wraps.
static bool distributes(const TermStore *store, Term term, bool *is_signed) {
  const TermNode *node = node_of(store, term);
  bool is_truncation = node->kind == TERM_EXTRACT && node->detail == 0;
  if ((!is_truncation && !node_is_extension(store, term)) ||
      !is_ring_operation(store, node->operands[0])) {
    return false;
  }
  Term inner = node->operands[0];
  *is_signed = node->kind == TERM_SIGN_EXTEND;
  if (is_truncation || arithmetic_is_exact(store, inner, *is_signed)) {
    return true;
  }
  *is_signed = true;
  return term_range(store, inner).signed_low >= 0 && arithmetic_is_exact(store, inner, true);
}

// The term as a sum, difference or product of its own width. A choice has its condition last. Else
// a shape without operands.
static Shape as_ring_operation(TermStore *store, Term term) {
  Shape shape = shape_of(store, term);
  bool is_signed;
  if (is_ring_operation(store, term)) {
    return shape;
  }
  bool is_truncation = shape.kind == TERM_EXTRACT && shape.detail == 0 && shape.width > 1;
  Term core = is_truncation || node_is_extension(store, term) ? shape.operands[0] : term;
  if (is_step(store, core) || (core == term && node_of(store, term)->leaves == 2)) {
    Shape choice = shape_of(store, core);
    is_signed = shape.kind == TERM_SIGN_EXTEND;
    Term then = term_resize(store, is_signed, choice.operands[1], shape.width);
    Term otherwise = term_resize(store, is_signed, choice.operands[2], shape.width);
    return (Shape){TERM_ITE, shape.width, 0, {then, otherwise, choice.operands[0]}};
  }
  if (shape.kind == TERM_NOT) {
    Term all_ones = term_constant(store, shape.width, ~(Bits)0);
    return (Shape){TERM_SUBTRACT, shape.width, 0, {all_ones, shape.operands[0]}};
  }
  if (shape.width == 1 || !distributes(store, term, &is_signed)) {
    return (Shape){0};
  }
  Shape inner = shape_of(store, shape.operands[0]);
  inner.width = shape.width;
  inner.operands[0] = term_resize(store, is_signed, inner.operands[0], shape.width);
  inner.operands[1] = term_resize(store, is_signed, inner.operands[1], shape.width);
  return inner;
}

static Polynomial known_polynomial(const Normalizer *normalizer, Term term) {
  return normalizer->polynomials.items[term_map_get(&normalizer->known, term) - 1];
}

static Polynomial combine(TermStore *store, Normalizer *normalizer, Term term, const Shape *shape) {
  Ring *ring = &normalizer->ring;
  Polynomial left = known_polynomial(normalizer, shape->operands[0]);
  Polynomial right = known_polynomial(normalizer, shape->operands[1]);
  uint32_t limit = ring->arena.total < GENEROUS_BYTES ? MAXIMUM_SUMMANDS : FRUGAL_SUMMANDS;
  Polynomial result;
  if (left.count > limit || right.count > limit) {
    return polynomial_atom(ring, term);
  }
  if (shape->kind == TERM_ITE) {
    // c ? x + k : x is x + k * (c ? 1 : 0), so counting in any order gives the same polynomial.
    Polynomial step = polynomial_subtract(ring, shape->width, left, right);
    if (!polynomial_is_constant(step)) {
      return polynomial_atom(ring, term);
    }
    Term flag = term_resize(store, false, shape->operands[2], shape->width);
    result =
        polynomial_add(ring, shape->width, right, (Summand){polynomial_offset(step), MONOMIAL_ONE},
                       polynomial_atom(ring, flag));
  } else if (shape->kind == TERM_ADD) {
    result = polynomial_add(ring, shape->width, left, (Summand){1, MONOMIAL_ONE}, right);
  } else if (shape->kind == TERM_SUBTRACT) {
    result = polynomial_subtract(ring, shape->width, left, right);
  } else if (!polynomial_multiply(ring, shape->width, left, right, &result)) {
    return polynomial_atom(ring, term);
  }
  return result.count <= limit ? result : polynomial_atom(ring, term);
}

static void remember(Normalizer *normalizer, Term term, Polynomial polynomial) {
  VECTOR_PUSH(&normalizer->polynomials, polynomial);
  term_map_put(&normalizer->known, term, normalizer->polynomials.count);
}

// Expands the last pending term, or first queues its operands. A term counts as an atom while its
// operands are pending, which ends the walk even if resizing leads back to it.
static void expand_next(TermStore *store, Normalizer *normalizer) {
  Term entry = VECTOR_POP(&normalizer->pending);
  const Term second_visit = (Term)1 << 31;
  Term term = entry & ~second_visit;
  if (entry == term && term_map_get(&normalizer->known, term)) {
    return;
  }
  Ring *ring = &normalizer->ring;
  if (node_is(store, term, TERM_CONSTANT)) {
    remember(normalizer, term,
             polynomial_constant(ring, term_width(store, term), term_value(store, term)));
    return;
  }
  Shape shape = as_ring_operation(store, term);
  if (entry == term) {
    remember(normalizer, term, polynomial_atom(ring, term));
    if (shape.operands[0]) {
      VECTOR_PUSH(&normalizer->pending, term | second_visit);
      VECTOR_PUSH(&normalizer->pending, shape.operands[1]);
      VECTOR_PUSH(&normalizer->pending, shape.operands[0]);
    }
  } else if (term_map_get(&normalizer->known, shape.operands[0]) &&
             term_map_get(&normalizer->known, shape.operands[1])) {
    Polynomial expanded = combine(store, normalizer, term, &shape);
    normalizer->polynomials.items[term_map_get(&normalizer->known, term) - 1] = expanded;
  }
}

Polynomial normalizer_polynomial(TermStore *store, Term term) {
  normalizer_ring(store);
  Normalizer *normalizer = store->normalizer;
  // Resizing an operand can build a difference, which calls this function in turn.
  size_t outer = normalizer->pending.count;
  VECTOR_PUSH(&normalizer->pending, term);
  while (normalizer->pending.count > outer) {
    expand_next(store, normalizer);
  }
  return known_polynomial(normalizer, term);
}

static bool is_counter(const TermStore *store, Term term) {
  Term core = node_is(store, term, TERM_EXTRACT) ? node_left(store, term) : term;
  return !node_of(store, core)->leaves && is_step(store, core);
}

// Whether there is more to the term than an atom plus a constant.
static bool is_compound(const TermStore *store, Term term) {
  Bits offset;
  bool is_signed;
  Term base = term_split_offset(store, term, &offset);
  return base && (is_ring_operation(store, base) || is_counter(store, base) ||
                  distributes(store, base, &is_signed));
}

// plus - minus + offset, where either atom may be missing.
typedef struct SmallSum {
  Term plus;
  Term minus;
  Bits offset;
} SmallSum;

static bool small_difference(TermStore *store, Term left, Term right, SmallSum *sum) {
  bool tests_counter = (is_counter(store, left) && node_is(store, right, TERM_CONSTANT));
  if (tests_counter || (!is_compound(store, left) && !is_compound(store, right))) {
    return false;
  }
  unsigned width = term_width(store, left);
  Polynomial first = normalizer_polynomial(store, left);
  Polynomial second = normalizer_polynomial(store, right);
  const uint32_t most_summands = 3;
  if (first.count > second.count + most_summands || second.count > first.count + most_summands) {
    return false;
  }
  Ring *ring = normalizer_ring(store);
  Polynomial difference = polynomial_subtract(ring, width, first, second);
  *sum = (SmallSum){.offset = polynomial_offset(difference)};
  for (uint32_t i = sum->offset != 0; i < difference.count; i++) {
    Summand summand = difference.summands[i];
    Power power = monomial_power(ring, summand.monomial);
    Term *place = summand.coefficient == 1 ? &sum->plus : &sum->minus;
    if (power.degree != 1 || *place ||
        (summand.coefficient != 1 && summand.coefficient != bits_mask(width))) {
      return false;
    }
    *place = power.atom;
  }
  return !(sum->plus && is_compound(store, sum->plus)) &&
         !(sum->minus && is_compound(store, sum->minus));
}

Term normalizer_equal(TermStore *store, Term left, Term right) {
  SmallSum sum;
  if (!small_difference(store, left, right, &sum)) {
    return TERM_NONE;
  }
  unsigned width = term_width(store, left);
  Term offset = term_constant(store, width, sum.offset);
  return term_equal(store, sum.plus ? term_add(store, sum.plus, offset) : offset,
                    sum.minus ? sum.minus : term_constant(store, width, 0));
}

Term normalizer_difference(TermStore *store, Term left, Term right) {
  SmallSum sum;
  if (!rewrite_enter(store)) {
    return TERM_NONE;
  }
  if (!small_difference(store, left, right, &sum) || sum.minus) {
    return rewrite_leave(store, TERM_NONE);
  }
  Term offset = term_constant(store, term_width(store, left), sum.offset);
  return rewrite_leave(store, sum.plus ? term_add(store, sum.plus, offset) : offset);
}
