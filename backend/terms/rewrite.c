// Constant folding, also through small if-then-else trees, and the budget of nested rules.
#include "backend/terms/rewrite.h"

enum {
  MAXIMUM_NESTING = 48,
  FUEL_PER_CALL = 600,
  // How many combinations of constants an operator is evaluated on, rather than encoded.
  CASES_OF_SUM = 8,
  CASES_OF_OTHER = 16,
  CASES_OF_FLOAT = 64,
};

bool rewrite_enter(TermStore *store) {
  if (store->nesting == 0) {
    store->fuel = FUEL_PER_CALL;
  }
  if (store->nesting == MAXIMUM_NESTING || store->fuel == 0) {
    return false;
  }
  store->nesting++;
  store->fuel--;
  return true;
}

Term rewrite_leave(TermStore *store, Term result) {
  store->nesting--;
  return result;
}

static unsigned case_limit(TermKind kind) {
  if (kind == TERM_ADD || kind == TERM_SUBTRACT) {
    return CASES_OF_SUM;
  }
  return kind >= TERM_FLOAT_ARITHMETIC ? CASES_OF_FLOAT : CASES_OF_OTHER;
}

// The shape in the case that `condition` takes the branch at `position`.
static Term build_case(TermStore *store, Shape shape, Term condition, unsigned position) {
  for (unsigned i = 0; i < SHAPE_MAXIMUM_OPERANDS; i++) {
    const TermNode *node = node_of(store, shape.operands[i]);
    if (node->kind == TERM_ITE && node->operands[0] == condition) {
      shape.operands[i] = node->operands[position];
    }
  }
  return rewrite_fold(store, &shape);
}

Term rewrite_fold(TermStore *store, const Shape *shape) {
  Bits values[SHAPE_MAXIMUM_OPERANDS] = {0};
  uint64_t cases = 1;
  Term condition = TERM_NONE;
  for (unsigned i = 0; i < SHAPE_MAXIMUM_OPERANDS && shape->operands[i]; i++) {
    const TermNode *node = node_of(store, shape->operands[i]);
    if (!node->leaves) {
      return TERM_NONE;
    }
    cases *= node->leaves;
    if (node->kind == TERM_CONSTANT) {
      values[i] = node_value(node);
    } else if (node->operands[0] > condition) {
      condition = node->operands[0];
    }
  }
  if (!condition) {
    return term_constant(store, shape->width, shape_evaluate(store, shape, values));
  }
  if (cases > case_limit(shape->kind)) {
    return TERM_NONE;
  }
  Term then = build_case(store, *shape, condition, 1);
  return term_ite(store, condition, then, build_case(store, *shape, condition, 2));
}

Term rewrite_finish(TermStore *store, const Shape *shape) {
  Term folded = rewrite_fold(store, shape);
  return folded ? folded : store_intern(store, shape);
}

Term rewrite_binary(TermStore *store, TermKind kind, unsigned width, Term left, Term right) {
  return rewrite_finish(store, &(Shape){kind, width, 0, {left, right}});
}
