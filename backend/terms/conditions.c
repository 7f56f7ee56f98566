// Conjunctions of conditions. A disjunction is the negated conjunction of the negations, so these
// rules serve both.
#include "backend/terms/rewrite.h"

enum {
  SEARCHED_CONJUNCTS = 12,
};

static Term without_not(const TermStore *store, Term condition) {
  return node_is(store, condition, TERM_NOT) ? node_left(store, condition) : condition;
}

static Arc complement_arc(Arc arc, unsigned width) {
  return (Arc){bits_truncate(arc.start + arc.span + 1, width), bits_mask(width) - arc.span - 1};
}

static bool arc_contains(Arc outer, Arc inner, unsigned width) {
  return inner.span <= outer.span &&
         bits_truncate(inner.start - outer.start, width) <= outer.span - inner.span;
}

bool conditions_as_arc(const TermStore *store, Term condition, Term *base, Arc *arc) {
  Term atom = without_not(store, condition);
  const TermNode *node = node_of(store, atom);
  if (node->kind < TERM_EQUAL || node->kind > TERM_SIGNED_LESS ||
      !node_is(store, node->operands[1], TERM_CONSTANT)) {
    return false;
  }
  const TermNode *constant = node_of(store, node->operands[1]);
  unsigned width = constant->width;
  Bits bound = node_value(constant);
  Bits first = node->kind == TERM_SIGNED_LESS ? bits_sign_bit(width) : 0;
  *arc = node->kind == TERM_EQUAL ? (Arc){bound, 0}
                                  : (Arc){first, bits_truncate(bound - 1 - first, width)};
  Bits offset;
  *base = term_split_offset(store, node->operands[0], &offset);
  arc->start = bits_truncate(arc->start - offset, width);
  if (atom != condition) {
    *arc = complement_arc(*arc, width);
  }
  return true;
}

static bool is_less(const TermNode *node) {
  return node->kind == TERM_UNSIGNED_LESS || node->kind == TERM_SIGNED_LESS;
}

// Whether two comparisons of the same operands cannot both hold.
static bool exclude_each_other(const TermNode *first, const TermNode *second) {
  bool is_mixed = (is_less(first) && second->kind == TERM_EQUAL) ||
                  (is_less(second) && first->kind == TERM_EQUAL);
  if (!is_mixed && !(is_less(first) && first->kind == second->kind)) {
    return false;
  }
  return (first->operands[0] == second->operands[1] && first->operands[1] == second->operands[0]) ||
         (is_mixed && first->operands[0] == second->operands[0] &&
          first->operands[1] == second->operands[1]);
}

Term conditions_decide(const TermStore *store, Term premise, Term question) {
  Term atom = without_not(store, question);
  Term base = TERM_NONE;
  Arc asked = {0};
  bool has_arc = conditions_as_arc(store, question, &base, &asked);
  Term queue[SEARCHED_CONJUNCTS] = {premise};
  size_t count = 1;
  for (size_t next = 0; next < count; next++) {
    Term conjunct = queue[next];
    const TermNode *node = node_of(store, conjunct);
    Term other_base;
    Arc given;
    if (without_not(store, conjunct) == atom) {
      return rewrite_truth(conjunct == question);
    }
    if (node->kind == TERM_AND && count + 2 <= SEARCHED_CONJUNCTS) {
      queue[count++] = node->operands[1];
      queue[count++] = node->operands[0];
    } else if (exclude_each_other(node, node_of(store, atom))) {
      return rewrite_truth(atom != question);
    } else if (has_arc && conditions_as_arc(store, conjunct, &other_base, &given) &&
               other_base == base) {
      unsigned width = term_width(store, base);
      if (arc_contains(asked, given, width)) {
        return TERM_TRUE;
      }
      if (arc_contains(complement_arc(asked, width), given, width)) {
        return TERM_FALSE;
      }
    }
  }
  return TERM_NONE;
}

// The conjunction under a disjunction, or TERM_NONE.
static Term negated_conjunction(const TermStore *store, Term condition) {
  Term inner = without_not(store, condition);
  return inner != condition && node_is(store, inner, TERM_AND) ? inner : TERM_NONE;
}

// Simplifies `premise && other` by what the premise says about the two halves of the other.
static Term absorb_halves(TermStore *store, Term premise, Term other) {
  Term inner = without_not(store, other);
  if (!node_is(store, inner, TERM_AND)) {
    return TERM_NONE;
  }
  for (unsigned side = 0; side < 2; side++) {
    Term answer = conditions_decide(store, premise, node_of(store, inner)->operands[side]);
    if (answer == TERM_FALSE) {
      return inner == other ? TERM_FALSE : premise;
    }
    if (answer == TERM_TRUE && inner != other && rewrite_enter(store)) {
      Term rest = term_not(store, node_of(store, inner)->operands[1 - side]);
      return rewrite_leave(store, conditions_and(store, premise, rest));
    }
  }
  return TERM_NONE;
}

// (g && a) || (g && b) is g && (a || b), which is how the guards of two branches merge.
static Term factor_disjunction(TermStore *store, Term left, Term right) {
  Term first = negated_conjunction(store, left);
  Term second = negated_conjunction(store, right);
  for (unsigned i = 0; first && second && i < 4; i++) {
    Term shared = node_of(store, first)->operands[i / 2];
    if (shared == node_of(store, second)->operands[i % 2] && rewrite_enter(store)) {
      Term either = term_or(store, node_of(store, first)->operands[1 - i / 2],
                            node_of(store, second)->operands[1 - i % 2]);
      return rewrite_leave(store, term_not(store, conditions_and(store, shared, either)));
    }
  }
  return TERM_NONE;
}

Term conditions_and(TermStore *store, Term left, Term right) {
  rewrite_order(store, &left, &right);
  if (right == TERM_FALSE || right == TERM_TRUE) {
    return right == TERM_TRUE ? left : TERM_FALSE;
  }
  Term sides[] = {left, right};
  for (unsigned side = 0; side < 2; side++) {
    Term answer = conditions_decide(store, sides[side], sides[1 - side]);
    if (answer) {
      return answer == TERM_TRUE ? sides[side] : TERM_FALSE;
    }
  }
  Term result = factor_disjunction(store, left, right);
  for (unsigned side = 0; side < 2 && !result; side++) {
    result = absorb_halves(store, sides[side], sides[1 - side]);
  }
  return result ? result : store_intern(store, &(Shape){TERM_AND, 1, 0, {left, right}});
}
