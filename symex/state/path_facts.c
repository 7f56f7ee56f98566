// Path-sensitive ranges. Terms are followed only a few levels deep, so each step is bounded.
#include "symex/state/path_facts.h"

#include "symex/execute/executor.h"

enum {
  READ_DEPTH = 5,
  PROPAGATE_DEPTH = 2,
  LEARN_DEPTH = 12,
  // Conditions are so common that their two ranges are not stored.
  FACT_FALSE = 1,
  FACT_TRUE = 2,
  FIRST_STORED_FACT = 3,
};

static TermRange exactly(Bits value, unsigned width) {
  return (TermRange){value, value, bits_signed(value, width), bits_signed(value, width)};
}

static TermRange everything(unsigned width) {
  SignedBits highest = (SignedBits)bits_mask(width - 1);
  return (TermRange){0, bits_mask(width), -highest - 1, highest};
}

static bool is_empty(const TermRange *range) {
  return range->unsigned_low > range->unsigned_high || range->signed_low > range->signed_high;
}

static bool is_same(const TermRange *left, const TermRange *right) {
  return left->unsigned_low == right->unsigned_low && left->unsigned_high == right->unsigned_high &&
         left->signed_low == right->signed_low && left->signed_high == right->signed_high;
}

static TermRange intersect(TermRange left, TermRange right) {
  return (TermRange){
      left.unsigned_low > right.unsigned_low ? left.unsigned_low : right.unsigned_low,
      left.unsigned_high < right.unsigned_high ? left.unsigned_high : right.unsigned_high,
      left.signed_low > right.signed_low ? left.signed_low : right.signed_low,
      left.signed_high < right.signed_high ? left.signed_high : right.signed_high,
  };
}

static TermRange hull(TermRange left, TermRange right) {
  return (TermRange){
      left.unsigned_low < right.unsigned_low ? left.unsigned_low : right.unsigned_low,
      left.unsigned_high > right.unsigned_high ? left.unsigned_high : right.unsigned_high,
      left.signed_low < right.signed_low ? left.signed_low : right.signed_low,
      left.signed_high > right.signed_high ? left.signed_high : right.signed_high,
  };
}

// The bit patterns from `low` up to `high`, going round if need be.
static TermRange arc(Bits low, Bits high, unsigned width) {
  low = bits_truncate(low, width);
  high = bits_truncate(high, width);
  TermRange range = everything(width);
  if (low <= high) {
    range.unsigned_low = low;
    range.unsigned_high = high;
  }
  if (bits_signed(low, width) <= bits_signed(high, width)) {
    range.signed_low = bits_signed(low, width);
    range.signed_high = bits_signed(high, width);
  }
  return range;
}

// The range of a value in `range` plus `offset`. With offset 0, each reading tightens the other.
static TermRange shift(TermRange range, Bits offset, unsigned width) {
  if (is_empty(&range)) {
    return range;
  }
  return intersect(arc(range.unsigned_low + offset, range.unsigned_high + offset, width),
                   arc((Bits)range.signed_low + offset, (Bits)range.signed_high + offset, width));
}

static TermRange decode(const Executor *executor, uint64_t fact) {
  return fact < FIRST_STORED_FACT ? exactly(fact == FACT_TRUE, 1)
                                  : executor->ranges.items[fact - FIRST_STORED_FACT];
}

static uint64_t encode(Executor *executor, Term term, TermRange range) {
  if (term_width(executor->terms, term) == 1) {
    return range.unsigned_low ? FACT_TRUE : FACT_FALSE;
  }
  VECTOR_PUSH(&executor->ranges, range);
  return executor->ranges.count - 1 + FIRST_STORED_FACT;
}

static TermRange known_range(const Executor *executor, const SymbolicState *state, Term term) {
  uint64_t fact = trie_get(state->facts, term);
  return fact ? decode(executor, fact) : term_range(executor->terms, term);
}

// Returns false, leaving `range` alone, if the facts add nothing to the term's own range.
static bool narrower_range(Executor *executor, const SymbolicState *state, Term term,
                           unsigned depth, TermRange *range) {
  const TermStore *terms = executor->terms;
  TermKind kind = term_kind(terms, term);
  if (kind == TERM_CONSTANT) {
    return false;
  }
  uint64_t fact = trie_get(state->facts, term);
  if (fact) {
    *range = decode(executor, fact);
  }
  if (depth == 0 || kind == TERM_VARIABLE || kind >= TERM_FLOAT_ARITHMETIC ||
      (fact && range->unsigned_low == range->unsigned_high)) {
    return fact;
  }
  TermRange operands[3];
  bool is_narrowed[3];
  bool any = false;
  unsigned count = term_operand_count(terms, term);
  for (unsigned i = 0; i < count; i++) {
    // A choice has three operands, so following it as deep as the others would cost too much.
    unsigned below = kind == TERM_ITE ? depth / 2 : depth - 1;
    is_narrowed[i] =
        narrower_range(executor, state, term_operand(terms, term, i), below, &operands[i]);
    any |= is_narrowed[i];
  }
  if (!any) {
    return fact;
  }
  for (unsigned i = 0; i < count; i++) {
    if (!is_narrowed[i]) {
      operands[i] = term_range(terms, term_operand(terms, term, i));
    }
  }
  TermRange known = fact ? *range : term_range(terms, term);
  TermRange computed = intersect(known, term_range_given(terms, term, operands));
  if (is_empty(&computed) || is_same(&computed, &known)) {
    return fact;
  }
  *range = computed;
  return true;
}

TermRange path_facts_range(Executor *executor, const SymbolicState *state, Term term) {
  TermRange range;
  if (state->facts && narrower_range(executor, state, term, READ_DEPTH, &range)) {
    return range;
  }
  return term_range(executor->terms, term);
}

static Term simplify_to_depth(Executor *executor, const SymbolicState *state, Term term,
                              unsigned depth) {
  TermRange range;
  if (state->facts && narrower_range(executor, state, term, depth, &range) &&
      range.unsigned_low == range.unsigned_high) {
    return term_constant(executor->terms, term_width(executor->terms, term), range.unsigned_low);
  }
  return term;
}

Term path_facts_simplify(Executor *executor, const SymbolicState *state, Term term) {
  return simplify_to_depth(executor, state, term, READ_DEPTH);
}

Term path_facts_lookup(Executor *executor, const SymbolicState *state, Term term) {
  return simplify_to_depth(executor, state, term, 0);
}

void path_facts_propagate(Executor *executor, SymbolicState *state, Term term) {
  TermRange range;
  if (state->facts && !trie_get(state->facts, term) &&
      narrower_range(executor, state, term, PROPAGATE_DEPTH, &range)) {
    trie_put(&executor->pool, &state->facts, term, encode(executor, term, range));
  }
}

static bool learn(Executor *executor, SymbolicState *state, Term term, TermRange range,
                  unsigned depth);

static bool learn_truth(Executor *executor, SymbolicState *state, Term term, bool holds,
                        unsigned depth) {
  return learn(executor, state, term, exactly(holds, 1), depth);
}

static bool learn_order(Executor *executor, SymbolicState *state, Term low, Term high,
                        bool is_signed, bool is_strict, unsigned depth) {
  TermRange below = path_facts_range(executor, state, low);
  TermRange above = path_facts_range(executor, state, high);
  if (is_signed) {
    if (is_strict && below.signed_low >= above.signed_high) {
      return false;
    }
    SignedBits least = below.signed_low + is_strict;
    SignedBits most = above.signed_high - is_strict;
    below.signed_high = most < below.signed_high ? most : below.signed_high;
    above.signed_low = least > above.signed_low ? least : above.signed_low;
  } else {
    if (is_strict && below.unsigned_low >= above.unsigned_high) {
      return false;
    }
    Bits least = below.unsigned_low + is_strict;
    Bits most = above.unsigned_high - is_strict;
    below.unsigned_high = most < below.unsigned_high ? most : below.unsigned_high;
    above.unsigned_low = least > above.unsigned_low ? least : above.unsigned_low;
  }
  return learn(executor, state, low, below, depth) && learn(executor, state, high, above, depth);
}

static bool learn_different(Executor *executor, SymbolicState *state, Term term, Term other,
                            unsigned depth) {
  if (!term_is_constant(executor->terms, other)) {
    return true;
  }
  Bits value = term_value(executor->terms, other);
  SignedBits signed_value = bits_signed(value, term_width(executor->terms, other));
  TermRange range = path_facts_range(executor, state, term);
  if (range.unsigned_low == range.unsigned_high || range.signed_low == range.signed_high) {
    return range.unsigned_low != value || range.unsigned_high != value;
  }
  range.unsigned_low += range.unsigned_low == value;
  range.unsigned_high -= range.unsigned_high == value;
  range.signed_low += range.signed_low == signed_value;
  range.signed_high -= range.signed_high == signed_value;
  return learn(executor, state, term, range, depth);
}

static bool learn_from_condition(Executor *executor, SymbolicState *state, Term term, bool holds,
                                 unsigned depth) {
  const TermStore *terms = executor->terms;
  TermKind kind = term_kind(terms, term);
  if (kind == TERM_NOT) {
    return learn_truth(executor, state, term_operand(terms, term, 0), !holds, depth);
  }
  if (term_operand_count(terms, term) != 2) {
    return true;
  }
  Term left = term_operand(terms, term, 0);
  Term right = term_operand(terms, term, 1);
  if (kind == (holds ? TERM_AND : TERM_OR)) {
    return learn_truth(executor, state, left, holds, depth) &&
           learn_truth(executor, state, right, holds, depth);
  }
  if (kind == TERM_EQUAL && holds) {
    TermRange both = intersect(path_facts_range(executor, state, left),
                               path_facts_range(executor, state, right));
    return learn(executor, state, left, both, depth) && learn(executor, state, right, both, depth);
  }
  if (kind == TERM_EQUAL) {
    return learn_different(executor, state, left, right, depth) &&
           learn_different(executor, state, right, left, depth);
  }
  if (kind == TERM_SIGNED_LESS || kind == TERM_UNSIGNED_LESS) {
    return learn_order(executor, state, holds ? left : right, holds ? right : left,
                       kind == TERM_SIGNED_LESS, holds, depth);
  }
  return true;
}

// `range` lies within the term's own range.
static bool learn_from_number(Executor *executor, SymbolicState *state, Term term, TermRange range,
                              unsigned depth) {
  const TermStore *terms = executor->terms;
  TermKind kind = term_kind(terms, term);
  if (kind == TERM_ZERO_EXTEND || kind == TERM_SIGN_EXTEND) {
    Term operand = term_operand(terms, term, 0);
    TermRange narrow = everything(term_width(terms, operand));
    if (kind == TERM_ZERO_EXTEND) {
      narrow.unsigned_low = range.unsigned_low;
      narrow.unsigned_high = range.unsigned_high;
    } else {
      narrow.signed_low = range.signed_low;
      narrow.signed_high = range.signed_high;
    }
    return learn(executor, state, operand, narrow, depth);
  }
  Bits offset;
  Term base = term_split_offset(terms, term, &offset);
  return base == term || base == TERM_NONE ||
         learn(executor, state, base, shift(range, -offset, term_width(terms, term)), depth);
}

static bool learn(Executor *executor, SymbolicState *state, Term term, TermRange range,
                  unsigned depth) {
  unsigned width = term_width(executor->terms, term);
  TermRange known = known_range(executor, state, term);
  range = shift(intersect(range, known), 0, width);
  if (is_empty(&range)) {
    return false;
  }
  if (is_same(&range, &known)) {
    return true;
  }
  trie_put(&executor->pool, &state->facts, term, encode(executor, term, range));
  if (depth == 0) {
    return true;
  }
  return width == 1 ? learn_from_condition(executor, state, term, range.unsigned_low, depth - 1)
                    : learn_from_number(executor, state, term, range, depth - 1);
}

bool path_facts_learn(Executor *executor, SymbolicState *state, Term condition) {
  return learn_truth(executor, state, condition, true, LEARN_DEPTH);
}

static void record_hull(Executor *executor, Trie *facts, Term term, TermRange left,
                        TermRange right) {
  TermRange own = term_range(executor->terms, term);
  TermRange both = intersect(hull(left, right), own);
  bool says_nothing = is_empty(&both) || is_same(&both, &own);
  trie_put(&executor->pool, facts, term, says_nothing ? 0 : encode(executor, term, both));
}

Trie path_facts_join(Executor *executor, const SymbolicState *left, const SymbolicState *right) {
  TrieDifferences differences = {0};
  trie_compare(left->facts, right->facts, &differences);
  // Starting from the shorter path leaves less to remove.
  size_t only_left = 0;
  VECTOR_EACH(difference, &differences) {
    only_left += !difference->right;
  }
  Trie facts = trie_share(2 * only_left < differences.count ? left->facts : right->facts);
  VECTOR_EACH(difference, &differences) {
    if (difference->left && difference->right) {
      record_hull(executor, &facts, (Term)difference->key, decode(executor, difference->left),
                  decode(executor, difference->right));
    } else {
      trie_put(&executor->pool, &facts, difference->key, 0);
    }
  }
  VECTOR_FREE(&differences);
  return facts;
}

void path_facts_join_terms(Executor *executor, Trie *facts, Term merged, const SymbolicState *left,
                           Term left_term, const SymbolicState *right, Term right_term) {
  if (trie_get(left->facts, left_term) || trie_get(right->facts, right_term)) {
    record_hull(executor, facts, merged, known_range(executor, left, left_term),
                known_range(executor, right, right_term));
  }
}
