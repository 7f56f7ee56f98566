// The goal is reduced by the equalities of the case. While something is left, its newest atom that
// has a definition is expanded: a choice by its branch, a quotient by its dividend, and so on.
#include "backend/algebra/equations.h"

#include "backend/algebra/ideal.h"
#include "backend/algebra/normalizer.h"
#include "backend/terms/store.h"

enum {
  MAXIMUM_GOALS = 6,
  MAXIMUM_HYPOTHESES = 40,
  MAXIMUM_EXPANSIONS = 400,
  MAXIMUM_QUESTIONS = 6,
  WORK_PER_GOAL = 300000,
  // A summand costs about this many steps of the simplex.
  WORK_FACTOR = 4,
};

typedef struct Proof {
  Skeleton *skeleton;
  TermStore *store;
  Inequalities *inequalities;
  Ideal ideal;
  Equation goal; // what is left of it
  TermMap expanded;
  TermList given;   // the atoms of the equalities, before any reduction
  Term branch;      // of the goal's last choice, unless it is a constant
  size_t next_fact; // facts are newest first, then those that choices add
  unsigned hypotheses;
} Proof;

static Polynomial difference(Proof *proof, Term left, Term right) {
  Polynomial first = normalizer_polynomial(proof->store, left);
  Polynomial second = normalizer_polynomial(proof->store, right);
  return polynomial_subtract(proof->ideal.ring, proof->ideal.width, first, second);
}

static void list_atoms(const Proof *proof, Polynomial polynomial, TermList *atoms) {
  for (uint32_t i = 0; i < polynomial.count; i++) {
    for (Monomial rest = polynomial.summands[i].monomial; rest != MONOMIAL_ONE;) {
      Power power = monomial_power(proof->ideal.ring, rest);
      rest = power.rest;
      if (!term_map_get(&proof->expanded, power.atom)) {
        VECTOR_PUSH(atoms, power.atom);
      }
    }
  }
}

// Equal terms stay equal at the goal's width, however they are resized.
static void add_equality(Proof *proof, Term left, Term right, Reasons reasons) {
  unsigned width = proof->ideal.width;
  unsigned ways = term_width(proof->store, left) < width ? 2 : 1;
  for (unsigned is_signed = 0; is_signed < ways; is_signed++) {
    Term first = term_resize(proof->store, is_signed, left, width);
    Term second = term_resize(proof->store, is_signed, right, width);
    Polynomial zero = difference(proof, first, second);
    list_atoms(proof, zero, &proof->given);
    ideal_add(&proof->ideal, (Equation){zero, reasons});
  }
}

static bool is_proved(Proof *proof) {
  ideal_reduce(&proof->ideal, &proof->goal);
  return proof->goal.polynomial.count == 0 || proof->ideal.has_conflict;
}

// Stops as soon as the goal is proved, so that it rests on few facts.
static bool add_new_facts(Proof *proof) {
  while (!is_proved(proof)) {
    if (proof->next_fact == proof->skeleton->facts.count) {
      return false;
    }
    Shape shape;
    bool holds;
    size_t fact = proof->next_fact++;
    if (skeleton_comparison(proof->skeleton, fact, &shape, &holds) && holds &&
        shape.kind == TERM_EQUAL && proof->hypotheses++ < MAXIMUM_HYPOTHESES) {
      add_equality(proof, shape.operands[0], shape.operands[1], reasons_of(fact));
    }
  }
  return true;
}

// The operation under a change of width, or the atom itself.
static Term core_of(const TermStore *store, Term atom) {
  bool is_truncation = node_is(store, atom, TERM_EXTRACT) && term_extract_low(store, atom) == 0;
  return is_truncation || node_is_extension(store, atom) ? node_left(store, atom) : atom;
}

static void expand_division(Proof *proof, const Shape *shape) {
  TermStore *store = proof->store;
  bool is_signed = shape->kind == TERM_SIGNED_DIVIDE || shape->kind == TERM_SIGNED_REMAINDER;
  Term left = shape->operands[0];
  Term right = shape->operands[1];
  Term whole = term_multiply(store, term_divide(store, is_signed, left, right), right);
  Term sum = term_add(store, whole, term_remainder(store, is_signed, left, right));
  add_equality(proof, left, sum, (Reasons){{0}});
}

// x is 2^k * (x >> k) plus its k low bits.
static void expand_shift(Proof *proof, Term atom, const Shape *extract) {
  TermStore *store = proof->store;
  Term source = extract->operands[0];
  unsigned width = term_width(store, source);
  if (width == proof->ideal.width && extract->detail > 0 &&
      extract->detail + extract->width == width) {
    Term high = term_multiply(store, atom, term_constant(store, width, (Bits)1 << extract->detail));
    Term low = term_resize(store, false, term_extract(store, source, 0, extract->detail), width);
    add_equality(proof, source, term_add(store, high, low), (Reasons){{0}});
  }
}

static void add_if_implied(Proof *proof, Term left, Term right) {
  Reasons reasons;
  if (inequalities_imply(proof->inequalities, left, right, &reasons)) {
    add_equality(proof, left, right, reasons);
  }
}

// Returns the branch, if the atom is a choice.
static Term expand(Proof *proof, Term atom) {
  TermStore *store = proof->store;
  unsigned width = proof->ideal.width;
  bool is_signed = node_is(store, atom, TERM_SIGN_EXTEND);
  Term core = core_of(store, atom);
  Shape shape = shape_of(store, core);
  if (shape.kind == TERM_ITE && shape.width > 1) {
    Reasons reasons;
    Term branch = skeleton_choose(proof->skeleton, core, &reasons);
    if (branch) {
      add_equality(proof, atom, term_resize(store, is_signed, branch, width), reasons);
    }
    return branch;
  }
  if (shape.kind >= TERM_UNSIGNED_DIVIDE && shape.kind <= TERM_SIGNED_REMAINDER) {
    expand_division(proof, &shape);
  } else if (shape.kind == TERM_EXTRACT) {
    expand_shift(proof, atom, &shape);
  } else if (shape.kind >= TERM_ADD && shape.kind <= TERM_MULTIPLY && core != atom &&
             proof->inequalities) {
    shape.width = width;
    shape.operands[0] = term_resize(store, is_signed, shape.operands[0], width);
    shape.operands[1] = term_resize(store, is_signed, shape.operands[1], width);
    add_if_implied(proof, atom, shape_build(store, &shape));
  }
  return TERM_NONE;
}

static Term newest_open_atom(const Proof *proof, const TermList *atoms) {
  Term newest = TERM_NONE;
  proof->ideal.ring->work += atoms->count / 4;
  VECTOR_EACH(atom, atoms) {
    if (!term_map_get(&proof->expanded, *atom) &&
        (!newest || core_of(proof->store, *atom) > core_of(proof->store, newest))) {
      newest = *atom;
    }
  }
  return newest;
}

// Another choice that can lead to the branch just taken. An equality about it may close the proof.
static Term open_twin(const Proof *proof) {
  VECTOR_EACH(atom, &proof->given) {
    const TermNode *node = node_of(proof->store, core_of(proof->store, *atom));
    if (node->kind == TERM_ITE && !term_map_get(&proof->expanded, *atom) &&
        (node->operands[1] == proof->branch || node->operands[2] == proof->branch)) {
      return *atom;
    }
  }
  return TERM_NONE;
}

// Once the goal has nothing to expand, the equalities may still hide what it needs.
static Term choose_atom(const Proof *proof) {
  TermList atoms = {0};
  list_atoms(proof, proof->goal.polynomial, &atoms);
  Term atom = newest_open_atom(proof, &atoms);
  VECTOR_FREE(&atoms);
  return atom || !proof->inequalities ? atom : newest_open_atom(proof, &proof->given);
}

static bool prove_by_expansion(Proof *proof) {
  for (unsigned step = 0; !add_new_facts(proof); step++) {
    Term twin = open_twin(proof);
    Term atom = twin ? twin : choose_atom(proof);
    if (!atom || step == MAXIMUM_EXPANSIONS || proof->ideal.ring->work >= proof->ideal.work_limit) {
      return false;
    }
    term_map_put(&proof->expanded, atom, 1);
    Term branch = expand(proof, atom);
    if (!twin) {
      proof->branch = branch && !term_is_constant(proof->store, branch) ? branch : TERM_NONE;
    }
  }
  return true;
}

// A loop that ran while i < n, with i <= n, ends with i == n.
static void add_met_bounds(Proof *proof) {
  unsigned questions = 0;
  for (size_t i = 0; i < proof->skeleton->facts.count && questions < MAXIMUM_QUESTIONS; i++) {
    Shape shape;
    bool holds;
    if (!skeleton_comparison(proof->skeleton, i, &shape, &holds) || shape.kind == TERM_EQUAL) {
      continue;
    }
    Term right = shape.operands[1];
    if (holds) {
      right = term_subtract(proof->store, right,
                            term_constant(proof->store, term_width(proof->store, right), 1));
    }
    questions++;
    add_if_implied(proof, shape.operands[0], right);
  }
}

// The quick attempt, without inequalities, ignores what is newer than the goal: that is seldom
// needed, and tends to drag in reasons.
static bool prove_equal(Skeleton *skeleton, Inequalities *inequalities, size_t fact,
                        const Shape *goal, Reasons *reasons) {
  TermStore *store = skeleton->store;
  Ring ring = {.monomials = normalizer_ring(store)->monomials};
  Proof proof = {.skeleton = skeleton,
                 .store = store,
                 .inequalities = inequalities,
                 .next_fact = inequalities ? 0 : fact,
                 .ideal = {.ring = &ring,
                           .width = term_width(store, goal->operands[0]),
                           .work_limit = WORK_PER_GOAL}};
  proof.goal =
      (Equation){difference(&proof, goal->operands[0], goal->operands[1]), reasons_of(fact)};
  bool is_equal = prove_by_expansion(&proof);
  if (!is_equal && inequalities) {
    add_met_bounds(&proof);
    is_equal = prove_by_expansion(&proof);
  }
  *reasons = proof.ideal.has_conflict ? proof.ideal.conflict : proof.goal.reasons;
  skeleton->work += WORK_FACTOR * ring.work;
  ideal_free(&proof.ideal);
  term_map_free(&proof.expanded);
  VECTOR_FREE(&proof.given);
  ring_free(&ring);
  return is_equal;
}

bool equations_refute(Skeleton *skeleton, Inequalities *inequalities, Reasons *conflict) {
  unsigned goals = 0;
  for (size_t i = 0; i < skeleton->facts.count && goals < MAXIMUM_GOALS; i++) {
    Shape shape;
    bool holds;
    if (skeleton_comparison(skeleton, i, &shape, &holds) && shape.kind == TERM_EQUAL && !holds) {
      goals++;
      if (prove_equal(skeleton, inequalities, i, &shape, conflict)) {
        return true;
      }
    }
  }
  return false;
}
