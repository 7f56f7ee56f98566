// Backward operators. Sums, casts and comparisons of integers are inverted directly. Every other
// operator shaves off the ends of an operand for which the forward operator misses the wanted
// results, so it is as sound as that one.
#include "analysis/intervals/operators.h"

// The hull of the members that equal one of `low` to `high` when both are cut to `width` bits.
static Interval meet_wrapped(Interval operand, SignedBits low, SignedBits high, unsigned width) {
  SignedBits size = (SignedBits)1 << width;
  SignedBits span = high - low;
  SignedBits first = key_modulo(operand.low - low, size);
  SignedBits last = key_modulo(operand.high - low, size);
  return interval_slice(operand, first > span ? operand.low + size - first : operand.low,
                        last > span ? operand.high - (last - span) : operand.high);
}

// The operand is, after wrapping, `wanted` plus `sign` times `other`.
static Interval meet_congruence(Interval operand, Interval wanted, int sign, Interval other) {
  Congruence first = interval_congruence(wanted);
  Congruence second = interval_congruence(other);
  SignedBits modulus = key_common_divisor(first.modulus, second.modulus);
  modulus = key_common_divisor(modulus, (SignedBits)1 << wanted.type.width);
  return interval_restrict(operand, (Congruence){modulus, first.residue + sign * second.residue});
}

static void order(Interval *smaller, Interval *larger, SignedBits gap) {
  *smaller = interval_slice(*smaller, smaller->low, larger->high - gap);
  *larger = interval_slice(*larger, smaller->low + gap, larger->high);
}

static Interval exclude(Interval operand, Interval other) {
  if (!interval_is_single(other)) {
    return operand;
  }
  return interval_slice(operand, operand.low + (operand.low == other.low),
                        operand.high - (operand.high == other.low));
}

static void invert_comparison(Operator kind, bool holds, Interval *left, Interval *right) {
  if (kind == OPERATOR_LESS || kind == OPERATOR_LESS_EQUAL) {
    order(holds ? left : right, holds ? right : left, holds == (kind == OPERATOR_LESS));
  } else if (holds == (kind == OPERATOR_EQUAL)) {
    *left = *right = interval_meet(*left, *right);
  } else {
    *left = exclude(*left, *right);
    *right = exclude(*right, *left);
  }
}

// Returns false if the operator has no direct inverse.
static bool invert(const Expression *node, Interval wanted, Interval *operands) {
  Interval *left = &operands[0];
  Interval *right = &operands[1];
  unsigned width = node->type.width;
  switch (node->kind) {
  case OPERATOR_CAST:
    *left = meet_wrapped(*left, wanted.low, wanted.high, width);
    *left = meet_congruence(*left, wanted, 0, wanted);
    return true;
  case OPERATOR_NEGATE:
    *left = meet_wrapped(*left, -wanted.high, -wanted.low, width);
    return true;
  case OPERATOR_ADD:
    *left = meet_wrapped(*left, wanted.low - right->high, wanted.high - right->low, width);
    *right = meet_wrapped(*right, wanted.low - left->high, wanted.high - left->low, width);
    *left = meet_congruence(*left, wanted, -1, *right);
    return true;
  case OPERATOR_SUBTRACT:
    *left = meet_wrapped(*left, wanted.low + right->low, wanted.high + right->high, width);
    *right = meet_wrapped(*right, left->low - wanted.high, left->high - wanted.low, width);
    *left = meet_congruence(*left, wanted, 1, *right);
    return true;
  case OPERATOR_EQUAL:
  case OPERATOR_NOT_EQUAL:
  case OPERATOR_LESS:
  case OPERATOR_LESS_EQUAL:
    invert_comparison(node->kind, wanted.low != 0, left, right);
    return true;
  default:
    return false;
  }
}

// One operand under test, with the others fixed.
typedef struct Trial {
  const Expression *node;
  Interval wanted;
  Interval *operands;
  unsigned position;
  Interval whole;
  unsigned runs;
} Trial;

static bool is_possible(Trial *trial, Interval part) {
  trial->runs++;
  trial->operands[trial->position] = part;
  Interval result = operator_forward(trial->node, trial->operands);
  return !interval_is_empty(interval_meet(result, trial->wanted));
}

// The first key, from `end` towards `other_end`, that bisection cannot rule out.
static SignedBits shave_end(Trial *trial, SignedBits end, SignedBits other_end) {
  if (is_possible(trial, interval_slice(trial->whole, end, end))) {
    return end;
  }
  while (key_magnitude(other_end - end) > 1) {
    SignedBits middle = end + (other_end - end) / 2;
    Interval part =
        interval_slice(trial->whole, key_minimum(end, middle), key_maximum(end, middle));
    *(is_possible(trial, part) ? &other_end : &end) = middle;
  }
  return other_end;
}

static unsigned shave(const Expression *node, Interval wanted, Interval *operands,
                      unsigned position) {
  Interval whole = operands[position];
  Trial trial = {node, wanted, operands, position, whole, 0};
  Interval kept = interval_empty(whole.type);
  if (is_possible(&trial, interval_slice(whole, whole.low, whole.high))) {
    SignedBits low = shave_end(&trial, whole.low, whole.high);
    kept = interval_slice(whole, low, shave_end(&trial, whole.high, low));
  }
  if (whole.may_be_nan) {
    Interval nan = interval_constant(whole.type, floating_nan(whole.type.width));
    kept.may_be_nan = is_possible(&trial, nan);
  }
  operands[position] = kept;
  return trial.runs;
}

// A known remainder, or known low bits, give the operand a congruence.
static void learn_congruence(const Expression *node, Interval wanted, Interval *operands) {
  bool is_mask = node->kind == OPERATOR_BIT_AND;
  if ((!is_mask && node->kind != OPERATOR_REMAINDER) || !interval_is_single(wanted) ||
      !interval_is_single(operands[1])) {
    return;
  }
  SignedBits modulus = key_magnitude(operands[1].low);
  if (is_mask) {
    modulus = (SignedBits)1 << bits_trailing_zeros(~key_to_bits(node->type, operands[1].low));
  }
  operands[0] = interval_restrict(operands[0], (Congruence){modulus, wanted.low});
}

unsigned operator_backward(const Expression *node, Interval wanted, Interval *operands) {
  bool has_float = node->type.kind == TYPE_FLOAT;
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (!interval_tracks(operands[i].type) || !interval_tracks(node->type)) {
      return 0;
    }
    has_float |= operands[i].type.kind == TYPE_FLOAT;
  }
  Interval results = operator_forward(node, operands);
  if (interval_includes(wanted, results)) {
    return 1;
  }
  wanted = interval_meet(results, wanted);
  if (interval_is_empty(wanted)) {
    for (unsigned i = 0; i < node->operand_count; i++) {
      operands[i] = interval_empty(operands[i].type);
    }
    return 1;
  }
  if (!has_float && invert(node, wanted, operands)) {
    return 1;
  }
  learn_congruence(node, wanted, operands);
  unsigned runs = 1;
  for (unsigned i = 0; i < node->operand_count; i++) {
    if (!interval_is_single(operands[i])) {
      runs += shave(node, wanted, operands, i);
    }
  }
  return runs;
}
