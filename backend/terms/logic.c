// Constructors of the bitwise operators and of if-then-else.
#include "backend/terms/rewrite.h"

#include <assert.h>

static bool are_complements(const TermStore *store, Term left, Term right) {
  return (node_is(store, left, TERM_NOT) && node_left(store, left) == right) ||
         (node_is(store, right, TERM_NOT) && node_left(store, right) == left);
}

Term term_not(TermStore *store, Term value) {
  const TermNode *node = node_of(store, value);
  if (value == TERM_FALSE || value == TERM_TRUE) {
    return rewrite_truth(value == TERM_FALSE);
  }
  if (node->kind == TERM_NOT) {
    return node->operands[0];
  }
  Shape shape = {TERM_NOT, node->width, 0, {value}};
  if (node->width > 1) {
    return rewrite_finish(store, &shape);
  }
  if (!node->complement) {
    Term complement = store_intern(store, &shape);
    store->nodes.items[value].complement = complement;
  }
  return node_of(store, value)->complement;
}

// (x op c1) op c2 is x op (c1 op c2).
static Term finish_bitwise(TermStore *store, TermKind kind, Term left, Term right) {
  unsigned width = term_width(store, left);
  if (node_is(store, right, TERM_CONSTANT) && node_is(store, left, kind) &&
      node_is(store, node_right(store, left), TERM_CONSTANT)) {
    Term merged = rewrite_binary(store, kind, width, node_right(store, left), right);
    return shape_build(store, &(Shape){kind, width, 0, {node_left(store, left), merged}});
  }
  return rewrite_binary(store, kind, width, left, right);
}

// Whether every bit that can be set in `part` is always set in `whole`.
static bool is_covered(const TermStore *store, Term part, Term whole) {
  Bits settled = store_envelope(store, part).zeros | store_envelope(store, whole).ones;
  return part == whole || settled == bits_mask(term_width(store, part));
}

Term term_and(TermStore *store, Term left, Term right) {
  unsigned width = term_width(store, left);
  assert(width == term_width(store, right));
  if (width == 1) {
    return conditions_and(store, left, right);
  }
  rewrite_order(store, &left, &right);
  if (node_is(store, left, TERM_CONSTANT)) {
    return term_constant(store, width, term_value(store, left) & term_value(store, right));
  }
  if (is_covered(store, left, right)) {
    return left;
  }
  if (is_covered(store, right, left)) {
    return right;
  }
  if (are_complements(store, left, right)) {
    return term_constant(store, width, 0);
  }
  if (node_is(store, right, TERM_CONSTANT) && bits_is_power_of_two(term_value(store, right) + 1)) {
    Term kept = term_extract(store, left, 0, bits_length(term_value(store, right)));
    return term_resize(store, false, kept, width);
  }
  return finish_bitwise(store, TERM_AND, left, right);
}

Term term_or(TermStore *store, Term left, Term right) {
  unsigned width = term_width(store, left);
  assert(width == term_width(store, right));
  if (width == 1) {
    Term not_left = term_not(store, left);
    return term_not(store, conditions_and(store, not_left, term_not(store, right)));
  }
  rewrite_order(store, &left, &right);
  if (node_is(store, left, TERM_CONSTANT)) {
    return term_constant(store, width, term_value(store, left) | term_value(store, right));
  }
  if (is_covered(store, left, right)) {
    return right;
  }
  if (is_covered(store, right, left)) {
    return left;
  }
  if (are_complements(store, left, right)) {
    return term_constant(store, width, ~(Bits)0);
  }
  return finish_bitwise(store, TERM_OR, left, right);
}

// x ^ (x ^ y) is y.
static Term cancel_xor(const TermStore *store, Term single, Term pair) {
  if (!node_is(store, pair, TERM_XOR)) {
    return TERM_NONE;
  }
  if (node_left(store, pair) == single) {
    return node_right(store, pair);
  }
  return node_right(store, pair) == single ? node_left(store, pair) : TERM_NONE;
}

Term term_xor(TermStore *store, Term left, Term right) {
  unsigned width = term_width(store, left);
  assert(width == term_width(store, right));
  rewrite_order(store, &left, &right);
  if (left == right) {
    return term_constant(store, width, 0);
  }
  if (node_is_value(store, right, 0)) {
    return left;
  }
  if (node_is_value(store, right, bits_mask(width))) {
    return term_not(store, left);
  }
  if (node_is(store, left, TERM_NOT)) {
    return term_not(store, term_xor(store, node_left(store, left), right));
  }
  if (node_is(store, right, TERM_NOT)) {
    return term_not(store, term_xor(store, left, node_left(store, right)));
  }
  Term rest = cancel_xor(store, left, right);
  rest = rest ? rest : cancel_xor(store, right, left);
  return rest ? rest : finish_bitwise(store, TERM_XOR, left, right);
}

// What is left of a branch where `premise` holds.
static Term prune_branch(const TermStore *store, Term premise, Term branch) {
  while (node_is(store, branch, TERM_ITE)) {
    const Term *operands = node_of(store, branch)->operands;
    Term answer = conditions_decide(store, premise, operands[0]);
    if (!answer) {
      break;
    }
    branch = operands[answer == TERM_TRUE ? 1 : 2];
  }
  return branch;
}

static Term choose_condition(TermStore *store, Term condition, Term then, Term otherwise) {
  Term negation = term_not(store, condition);
  if (then == TERM_TRUE || then == condition) {
    return term_or(store, condition, otherwise);
  }
  if (then == TERM_FALSE || then == negation) {
    return term_and(store, negation, otherwise);
  }
  if (otherwise == TERM_TRUE || otherwise == negation) {
    return term_or(store, negation, then);
  }
  if (otherwise == TERM_FALSE || otherwise == condition) {
    return term_and(store, condition, then);
  }
  if (are_complements(store, then, otherwise)) {
    return term_xor(store, condition, otherwise);
  }
  return store_intern(store, &(Shape){TERM_ITE, 1, 0, {condition, then, otherwise}});
}

// c ? (d ? x : y) : y is (c && d) ? x : y, and likewise with the inner branches swapped.
static Term join_conditions(TermStore *store, Term condition, Term nested, Term shared) {
  TermNode inner = *node_of(store, nested);
  if (inner.kind != TERM_ITE || (inner.operands[1] != shared && inner.operands[2] != shared) ||
      !rewrite_enter(store)) {
    return TERM_NONE;
  }
  bool is_swapped = inner.operands[1] == shared;
  Term second = is_swapped ? term_not(store, inner.operands[0]) : inner.operands[0];
  Term both = term_and(store, condition, second);
  return rewrite_leave(store, term_ite(store, both, inner.operands[is_swapped ? 2 : 1], shared));
}

static bool compares(const TermStore *store, Term condition, Term left, Term right) {
  rewrite_order(store, &left, &right);
  return node_is(store, condition, TERM_EQUAL) && node_left(store, condition) == left &&
         node_right(store, condition) == right;
}

Term term_ite(TermStore *store, Term condition, Term then, Term otherwise) {
  if (condition == TERM_TRUE || then == otherwise) {
    return then;
  }
  if (condition == TERM_FALSE) {
    return otherwise;
  }
  unsigned width = term_width(store, then);
  assert(term_width(store, condition) == 1 && width == term_width(store, otherwise));
  if (node_is(store, condition, TERM_NOT)) {
    return term_ite(store, node_left(store, condition), otherwise, then);
  }
  then = prune_branch(store, condition, then);
  if (node_is(store, otherwise, TERM_ITE)) {
    otherwise = prune_branch(store, term_not(store, condition), otherwise);
  }
  if (then == otherwise || compares(store, condition, then, otherwise)) {
    return otherwise;
  }
  if (term_index_width(store, then)) {
    return arrays_merge(store, condition, then, otherwise);
  }
  if (width == 1) {
    return choose_condition(store, condition, then, otherwise);
  }
  Term joined = join_conditions(store, condition, then, otherwise);
  if (!joined && node_is(store, otherwise, TERM_ITE)) {
    joined = join_conditions(store, term_not(store, condition), otherwise, then);
  }
  return joined ? joined
                : store_intern(store, &(Shape){TERM_ITE, width, 0, {condition, then, otherwise}});
}
