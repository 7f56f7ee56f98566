// A term's value is its polynomial plus an unknown multiple of 2^width, within the term's range.
// Each constraint holds of the true values, and what is not understood is a free unknown, so a
// refutation of the constraints refutes the facts.
#include "backend/algebra/inequalities.h"

#include "backend/algebra/normalizer.h"
#include "backend/algebra/simplex.h"
#include "backend/terms/store.h"
#include "support/memory.h"

enum {
  MAXIMUM_ADDENDS = 24,
  MAXIMUM_NESTING = 24,
  FACTOR_BITS = 33,
  WIDEST_WRAP = 72,
  MAXIMUM_EXPANSIONS = 12,
  WORK_PER_CASE = 600000,
};

static const SignedBits LARGEST_VALUE = (SignedBits)1 << SIMPLEX_VALUE_BITS;
static const SignedBits LARGEST_FACTOR = (SignedBits)1 << FACTOR_BITS;
static const Reasons ALWAYS = {{0}};

// unknown + offset, which lies from `low` to `high` whatever the facts are.
typedef struct Value {
  bool is_valid;
  Unknown unknown; // none for a constant
  SignedBits offset;
  SignedBits low;
  SignedBits high;
} Value;

typedef struct Sum {
  bool is_invalid;
  Addend addends[MAXIMUM_ADDENDS];
  size_t count;
  SignedBits offset;
  SignedBits low;
  SignedBits high;
} Sum;

// An if-then-else whose value is not tied to a branch yet.
typedef struct Choice {
  Term term;
  bool is_signed;
} Choice;

struct Inequalities {
  Skeleton *skeleton;
  TermStore *store;
  Simplex simplex;
  VECTOR(Value) values;
  Map known_terms;     // by term and signedness: index + 1
  Map known_monomials; // likewise
  VECTOR(Choice) choices;
  size_t read_facts;
  unsigned nesting;
  bool has_conflict; // between constants
  Reasons conflict;
};

Inequalities *inequalities_create(Skeleton *skeleton) {
  Inequalities *system = memory_allocate(1, sizeof(Inequalities));
  system->skeleton = skeleton;
  system->store = skeleton->store;
  system->simplex.work_limit = WORK_PER_CASE;
  return system;
}

void inequalities_free(Inequalities *inequalities) {
  inequalities->skeleton->work += inequalities->simplex.work;
  simplex_free(&inequalities->simplex);
  VECTOR_FREE(&inequalities->values);
  map_free(&inequalities->known_terms);
  map_free(&inequalities->known_monomials);
  VECTOR_FREE(&inequalities->choices);
  free(inequalities);
}

static bool is_within(SignedBits value, SignedBits limit) {
  return value >= -limit && value <= limit;
}

static void add_value(Sum *sum, SignedBits factor, Value value) {
  sum->is_invalid |=
      !value.is_valid || !is_within(factor, LARGEST_FACTOR) || sum->count == MAXIMUM_ADDENDS;
  if (sum->is_invalid || factor == 0) {
    return;
  }
  if (value.unknown) {
    sum->addends[sum->count++] = (Addend){value.unknown, (int64_t)factor};
  }
  sum->offset += factor * value.offset;
  sum->low += factor * (factor > 0 ? value.low : value.high);
  sum->high += factor * (factor > 0 ? value.high : value.low);
}

static Value constant_value(SignedBits constant) {
  return (Value){is_within(constant, LARGEST_VALUE), 0, constant, constant, constant};
}

// The caller sets the bounds, if it is to be used in another sum.
static Value value_of_sum(Inequalities *system, const Sum *sum) {
  Value value = {.offset = sum->offset};
  if (sum->is_invalid || !is_within(sum->offset, LARGEST_VALUE)) {
    return value;
  }
  if (sum->count == 1 && sum->addends[0].coefficient == 1) {
    value.unknown = sum->addends[0].unknown;
  } else if (sum->count > 0) {
    value.unknown = simplex_add_sum(&system->simplex, sum->addends, sum->count);
  }
  value.is_valid = value.unknown || sum->count == 0;
  return value;
}

static Value difference(Inequalities *system, Value left, Value right) {
  Sum sum = {0};
  add_value(&sum, 1, left);
  add_value(&sum, -1, right);
  return value_of_sum(system, &sum);
}

static void note_conflict(Inequalities *system, Reasons reasons) {
  system->has_conflict = true;
  system->conflict = reasons;
}

static void bound(Inequalities *system, Value value, bool is_upper, SignedBits limit,
                  Reasons reasons) {
  if (value.is_valid && value.unknown) {
    simplex_bound(&system->simplex, value.unknown, is_upper, limit - value.offset, reasons);
  } else if (value.is_valid && (is_upper ? value.offset > limit : value.offset < limit)) {
    note_conflict(system, reasons);
  }
}

static Value confine(Inequalities *system, Value value, SignedBits low, SignedBits high,
                     Reasons reasons) {
  value.is_valid &= is_within(low, LARGEST_VALUE) && is_within(high, LARGEST_VALUE);
  bound(system, value, false, low, reasons);
  bound(system, value, true, high, reasons);
  value.low = low;
  value.high = high;
  return value;
}

static Value free_value(Inequalities *system, SignedBits low, SignedBits high) {
  Unknown unknown = simplex_add_unknown(&system->simplex, 1);
  return confine(system, (Value){.is_valid = unknown != 0, .unknown = unknown}, low, high, ALWAYS);
}

// Adds an unknown multiple of 2^width. The bounds of the sum lose their meaning.
static void add_wraps(Inequalities *system, Sum *sum, unsigned width) {
  sum->is_invalid |= width > WIDEST_WRAP;
  if (!sum->is_invalid) {
    Unknown wraps = simplex_add_unknown(&system->simplex, (SignedBits)1 << width);
    add_value(sum, 1, (Value){.is_valid = wraps != 0, .unknown = wraps});
  }
}

// Bounds that are too large for the simplex come back as just that.
static void range_of(const TermRange *range, bool is_signed, SignedBits *low, SignedBits *high) {
  Bits too_large = 2 * (Bits)LARGEST_VALUE;
  *low = is_signed
             ? range->signed_low
             : (SignedBits)(range->unsigned_low < too_large ? range->unsigned_low : too_large);
  *high = is_signed
              ? range->signed_high
              : (SignedBits)(range->unsigned_high < too_large ? range->unsigned_high : too_large);
}

static Value remember(Inequalities *system, Map *known, uint64_t key, Value value) {
  VECTOR_PUSH(&system->values, value);
  map_put(known, key, system->values.count);
  return value;
}

static uint64_t key_of(Term term, bool is_signed) {
  return (uint64_t)term << 1 | is_signed;
}

static Value value_of(Inequalities *system, Term term, bool is_signed);

// x = d * q + r, where r is smaller than d and never has the opposite sign of x.
static void define_division(Inequalities *system, const Shape *shape, Value result) {
  TermStore *store = system->store;
  bool is_signed = shape->kind == TERM_SIGNED_DIVIDE || shape->kind == TERM_SIGNED_REMAINDER;
  bool is_quotient = shape->kind == TERM_SIGNED_DIVIDE || shape->kind == TERM_UNSIGNED_DIVIDE;
  Term left = shape->operands[0];
  Term right = shape->operands[1];
  if (!term_is_constant(store, right) || term_range(store, right).signed_low <= 0 ||
      term_range(store, right).signed_low > LARGEST_FACTOR) {
    return;
  }
  SignedBits divisor = term_range(store, right).signed_low;
  if (!is_quotient) {
    // The quotient's definition mentions this remainder.
    value_of(system, term_divide(store, is_signed, left, right), is_signed);
    return;
  }
  Value dividend = value_of(system, left, is_signed);
  Value rest = value_of(system, term_remainder(store, is_signed, left, right), is_signed);
  Sum sum = {0};
  add_value(&sum, divisor, result);
  add_value(&sum, 1, rest);
  add_value(&sum, -1, dividend);
  confine(system, value_of_sum(system, &sum), 0, 0, ALWAYS);
  if (dividend.is_valid && dividend.low < 0 && shape->width <= WIDEST_WRAP) {
    // `shift` is 2^width for a negative x and else 0. It moves both x and r out of the negatives.
    SignedBits full = (SignedBits)1 << shape->width;
    Unknown unknown = simplex_add_unknown(&system->simplex, full);
    Value shift = {.is_valid = unknown != 0, .unknown = unknown};
    Sum moved[2] = {0};
    for (unsigned i = 0; i < 2; i++) {
      add_value(&moved[i], 1, i ? rest : dividend);
      add_value(&moved[i], 1, shift);
      confine(system, value_of_sum(system, &moved[i]), 0, i ? full : full - 1, ALWAYS);
    }
  }
}

// source = (a multiple of 2^(low + width)) + 2^low * result + (less than 2^low)
static void define_extract(Inequalities *system, const Shape *shape, bool is_signed, Value result) {
  unsigned low = shape->detail;
  if (low > FACTOR_BITS) {
    return;
  }
  Term source = shape->operands[0];
  Sum sum = {0};
  add_value(&sum, 1, value_of(system, source, is_signed));
  add_value(&sum, -((SignedBits)1 << low), result);
  if (low + shape->width < term_width(system->store, source)) {
    add_wraps(system, &sum, low + shape->width);
  }
  confine(system, value_of_sum(system, &sum), 0, (SignedBits)bits_mask(low), ALWAYS);
}

static bool is_division(TermKind kind) {
  return kind >= TERM_UNSIGNED_DIVIDE && kind <= TERM_SIGNED_REMAINDER;
}

// The value of an atom, signed or unsigned as it comes; `is_signed` is only a preference.
static Value value_of_atom(Inequalities *system, Term atom, bool is_signed) {
  Shape shape = shape_of(system->store, atom);
  if (node_is_extension(system->store, atom)) {
    return value_of(system, shape.operands[0], shape.kind == TERM_SIGN_EXTEND);
  }
  uint64_t known = map_get(&system->known_terms, key_of(atom, is_signed));
  known = known ? known : map_get(&system->known_terms, key_of(atom, !is_signed));
  if (known) {
    return system->values.items[known - 1];
  }
  if (is_division(shape.kind)) {
    is_signed = shape.kind == TERM_SIGNED_DIVIDE || shape.kind == TERM_SIGNED_REMAINDER;
  }
  TermRange range = term_range(system->store, atom);
  SignedBits low;
  SignedBits high;
  range_of(&range, is_signed, &low, &high);
  Value value = remember(system, &system->known_terms, key_of(atom, is_signed),
                         free_value(system, low, high));
  if (value.is_valid && shape.kind == TERM_ITE && shape.width > 1) {
    VECTOR_PUSH(&system->choices, (Choice){atom, is_signed});
  } else if (value.is_valid && shape.kind == TERM_EXTRACT) {
    define_extract(system, &shape, is_signed, value);
  } else if (value.is_valid && is_division(shape.kind)) {
    define_division(system, &shape, value);
  }
  return value;
}

// Some integer that is congruent to the monomial.
static Value value_of_monomial(Inequalities *system, Monomial monomial, bool is_signed) {
  Power power = monomial_power(normalizer_ring(system->store), monomial);
  if (power.degree <= 1) {
    return power.degree ? value_of_atom(system, power.atom, is_signed) : constant_value(1);
  }
  uint64_t known = map_get(&system->known_monomials, monomial);
  if (known) {
    return system->values.items[known - 1];
  }
  TermRange any = envelope_unknown(term_width(system->store, power.atom)).range;
  return remember(system, &system->known_monomials, monomial,
                  free_value(system, any.signed_low, any.signed_high));
}

static Value value_of_polynomial(Inequalities *system, Term term, bool is_signed) {
  unsigned width = term_width(system->store, term);
  Polynomial polynomial = normalizer_polynomial(system->store, term);
  Sum sum = {.is_invalid = polynomial.count >= MAXIMUM_ADDENDS};
  for (uint32_t i = 0; i < polynomial.count && !sum.is_invalid; i++) {
    Summand summand = polynomial.summands[i];
    SignedBits factor = bits_signed(summand.coefficient, width);
    if (summand.monomial == MONOMIAL_ONE) {
      add_value(&sum, 1, constant_value(factor));
    } else {
      add_value(&sum, factor, value_of_monomial(system, summand.monomial, is_signed));
    }
  }
  TermRange range = envelope_unknown(width).range;
  SignedBits low;
  SignedBits high;
  range_of(&range, is_signed, &low, &high);
  if (sum.low < low || sum.high > high) {
    add_wraps(system, &sum, width);
  }
  range = term_range(system->store, term);
  range_of(&range, is_signed, &low, &high);
  Value value = value_of_sum(system, &sum);
  return value.is_valid ? confine(system, value, low, high, ALWAYS) : free_value(system, low, high);
}

// Exactly the term's value, read as signed or unsigned.
static Value value_of(Inequalities *system, Term term, bool is_signed) {
  uint64_t known = map_get(&system->known_terms, key_of(term, is_signed));
  if (known) {
    return system->values.items[known - 1];
  }
  if (term_is_constant(system->store, term)) {
    TermRange range = term_range(system->store, term);
    SignedBits constant;
    range_of(&range, is_signed, &constant, &constant);
    return constant_value(constant);
  }
  if (system->nesting == MAXIMUM_NESTING) {
    return (Value){0};
  }
  system->nesting++;
  Value value = value_of_polynomial(system, term, is_signed);
  system->nesting--;
  return remember(system, &system->known_terms, key_of(term, is_signed), value);
}

// An equality holds in both readings, so it takes the one that is in use already.
static Value difference_of_equals(Inequalities *system, Term left, Term right) {
  bool is_signed = !map_get(&system->known_terms, key_of(left, false)) &&
                   !map_get(&system->known_terms, key_of(right, false));
  Value first = value_of(system, left, is_signed);
  return difference(system, first, value_of(system, right, is_signed));
}

static void read_comparison(Inequalities *system, const Shape *shape, bool holds, Reasons reasons) {
  Term left = shape->operands[0];
  Term right = shape->operands[1];
  if (shape->kind != TERM_EQUAL) {
    bool is_signed = shape->kind == TERM_SIGNED_LESS;
    Value first = value_of(system, left, is_signed);
    Value gap = difference(system, first, value_of(system, right, is_signed));
    bound(system, gap, holds, holds ? -1 : 0, reasons);
    return;
  }
  Value gap = difference_of_equals(system, left, right);
  if (holds) {
    confine(system, gap, 0, 0, reasons);
  } else if (gap.is_valid && gap.unknown) {
    simplex_exclude(&system->simplex, gap.unknown, -gap.offset, reasons);
  } else if (gap.is_valid && gap.offset == 0) {
    note_conflict(system, reasons);
  }
}

// Orders come first, as they tell which reading of each term matters.
static void read_new_facts(Inequalities *system) {
  size_t count = system->skeleton->facts.count;
  for (unsigned wants_equal = 0; wants_equal < 2; wants_equal++) {
    for (size_t i = system->read_facts; i < count; i++) {
      Shape shape;
      bool holds;
      if (skeleton_comparison(system->skeleton, i, &shape, &holds) &&
          (shape.kind == TERM_EQUAL) == wants_equal) {
        read_comparison(system, &shape, holds, reasons_of(i));
      }
    }
  }
  system->read_facts = count;
}

// Ties the newest open choice, and all others on its condition, to the branch that the case takes.
static bool expand_choices(Inequalities *system) {
  Term newest = TERM_NONE;
  VECTOR_EACH(choice, &system->choices) {
    newest = choice->term > newest ? choice->term : newest;
  }
  for (size_t i = 0; newest && i < system->choices.count; i++) {
    Choice choice = system->choices.items[i];
    if (!choice.term || node_left(system->store, choice.term) != node_left(system->store, newest)) {
      continue;
    }
    system->choices.items[i].term = TERM_NONE;
    Reasons reasons;
    Term branch = skeleton_choose(system->skeleton, choice.term, &reasons);
    if (branch) {
      Value whole = value_of(system, choice.term, choice.is_signed);
      Value gap = difference(system, whole, value_of(system, branch, choice.is_signed));
      confine(system, gap, 0, 0, reasons);
    }
  }
  return newest != TERM_NONE;
}

// The fewer choices are expanded, the more cases the conflict covers.
bool inequalities_refute(Inequalities *inequalities, Reasons *conflict) {
  for (unsigned expansions = 0;; expansions++) {
    read_new_facts(inequalities);
    if (inequalities->has_conflict) {
      *conflict = inequalities->conflict;
      return true;
    }
    if (simplex_refutes(&inequalities->simplex, conflict)) {
      return true;
    }
    if (expansions == MAXIMUM_EXPANSIONS || !expand_choices(inequalities)) {
      return false;
    }
  }
}

bool inequalities_imply(Inequalities *inequalities, Term left, Term right, Reasons *reasons) {
  read_new_facts(inequalities);
  Value gap = difference_of_equals(inequalities, left, right);
  *reasons = ALWAYS;
  if (!gap.is_valid || !gap.unknown) {
    return gap.is_valid && gap.offset == 0;
  }
  return simplex_implies(&inequalities->simplex, gap.unknown, -gap.offset, reasons);
}
