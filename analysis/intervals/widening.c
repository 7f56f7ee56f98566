// Collects the thresholds of a function, and widens with them.
#include "analysis/intervals/widening.h"

static int compare_thresholds(const void *left_item, const void *right_item) {
  const Threshold *left = left_item;
  const Threshold *right = right_item;
  if (left->dimension.kind != right->dimension.kind) {
    return left->dimension.kind < right->dimension.kind ? -1 : 1;
  }
  if (left->dimension.slot != right->dimension.slot) {
    return left->dimension.slot < right->dimension.slot ? -1 : 1;
  }
  return (left->key > right->key) - (left->key < right->key);
}

static void add_compared(Thresholds *thresholds, const Expression *side, const Expression *other) {
  if (other->kind != OPERATOR_CONSTANT || !interval_tracks(other->type)) {
    return;
  }
  while (side->kind == OPERATOR_CAST) {
    side = side->operands[0];
  }
  Interval constant = interval_constant(other->type, other->value);
  if (side->kind != OPERATOR_VARIABLE || !interval_has_numbers(constant)) {
    return;
  }
  for (int distance = -1; distance <= 1; distance++) {
    VECTOR_PUSH(thresholds, (Threshold){dimension_of(side->variable), constant.low + distance});
  }
}

static void collect(void *thresholds, const Expression *node) {
  if (node->type.kind == TYPE_BOOL && node->operand_count == 2) {
    add_compared(thresholds, node->operands[0], node->operands[1]);
    add_compared(thresholds, node->operands[1], node->operands[0]);
  }
}

Thresholds widening_thresholds(const Function *function) {
  Thresholds thresholds = {0};
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      for (uint32_t i = 0; i < instruction->operand_count; i++) {
        expression_visit(instruction->operands[i], collect, &thresholds);
      }
    }
    if ((*block)->exit.value) {
      expression_visit((*block)->exit.value, collect, &thresholds);
    }
  }
  if (thresholds.count > 0) {
    qsort(thresholds.items, thresholds.count, sizeof(Threshold), compare_thresholds);
  }
  return thresholds;
}

// The position of the first threshold that is not below `wanted`.
static size_t search(const Thresholds *thresholds, Threshold wanted) {
  size_t low = 0;
  size_t high = thresholds->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (compare_thresholds(&thresholds->items[middle], &wanted) < 0) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

static SignedBits threshold_at(const Thresholds *thresholds, size_t position, Dimension dimension,
                               SignedBits otherwise) {
  if (position >= thresholds->count) {
    return otherwise;
  }
  const Threshold *found = &thresholds->items[position];
  bool applies = found->dimension.kind == dimension.kind && found->dimension.slot == dimension.slot;
  return applies ? found->key : otherwise;
}

// `context` holds the thresholds, or is NULL to go to the limits. -1, 0 and 1 always count.
static Interval widen(const void *context, Dimension dimension, Interval previous, Interval grown) {
  const Thresholds *thresholds = context;
  Interval limits = interval_top(grown.type);
  SignedBits low = limits.low;
  SignedBits high = limits.high;
  if (thresholds) {
    size_t below = search(thresholds, (Threshold){dimension, grown.low + 1}) - 1;
    size_t above = search(thresholds, (Threshold){dimension, grown.high});
    low = key_maximum(threshold_at(thresholds, below, dimension, low),
                      grown.low >= -1 ? key_minimum(grown.low, 1) : low);
    high = key_minimum(threshold_at(thresholds, above, dimension, high),
                       grown.high <= 1 ? key_maximum(grown.high, -1) : high);
  }
  Interval widened = interval_slice(limits, grown.low < previous.low ? low : grown.low,
                                    grown.high > previous.high ? high : grown.high);
  widened = interval_restrict(widened, (Congruence){grown.modulus, grown.residue});
  widened.may_be_nan = grown.may_be_nan;
  return widened;
}

void widening_apply(const Thresholds *thresholds, IntervalState *state, const IntervalState *other,
                    unsigned round) {
  state_widen(state, other, round < WIDENING_FIRST_JUMP ? NULL : widen,
              round < WIDENING_TO_LIMITS ? thresholds : NULL);
}

Interval widening_of_result(const Thresholds *thresholds, Interval previous, Interval other,
                            unsigned round) {
  Interval grown = interval_join(previous, other);
  if (round < WIDENING_FIRST_JUMP || !interval_has_numbers(previous)) {
    return grown;
  }
  if (round >= WIDENING_TO_LIMITS) {
    return widen(NULL, (Dimension){0}, previous, grown);
  }
  Interval limits = interval_top(grown.type);
  Threshold nearest[] = {{.key = limits.low}, {.key = limits.high}};
  VECTOR_EACH(threshold, thresholds) {
    if (threshold->key <= grown.low) {
      nearest[0].key = key_maximum(nearest[0].key, threshold->key);
    }
    if (threshold->key >= grown.high) {
      nearest[1].key = key_minimum(nearest[1].key, threshold->key);
    }
  }
  return widen(&(Thresholds){nearest, 2, 2}, (Dimension){0}, previous, grown);
}
