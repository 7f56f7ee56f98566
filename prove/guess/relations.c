// Guesses made from how the loop steps its quantities.
#include "prove/guess/view.h"

#include "ir/fold.h"

enum {
  MOST_CHANGED_IN_PAIRS = 8,
  MOST_UNCHANGED_IN_PAIRS = 6,
  MOST_CHANGED_ALONE = 48,
  MOST_LOW_BITS = 8,
};

static const Expression *constant(const LoopView *view, Type type, SignedBits value) {
  return expression_constant(view->arena, type, (Bits)value);
}

static const Expression *binary(const LoopView *view, Operator kind, const Expression *left,
                                const Expression *right) {
  return fold_binary(view->arena, kind, left, right);
}

// How far the quantity has moved since the loop was entered, computed in `type`.
static const Expression *distance(const LoopView *view, const Quantity *quantity, Type type) {
  return binary(view, OPERATOR_SUBTRACT, fold_cast(view->arena, type, quantity->now),
                fold_cast(view->arena, type, quantity->on_entry));
}

static SignedBits step_value(const Expression *step) {
  return bits_signed(step->value, step->type.width);
}

// The greatest number that divides all steps, or 0 if they are not all constants.
static Bits common_divisor(const Quantity *quantity) {
  Bits divisor = 0;
  VECTOR_EACH(step, &quantity->steps) {
    if ((*step)->kind != OPERATOR_CONSTANT) {
      return 0;
    }
    SignedBits value = step_value(*step);
    for (Bits other = value < 0 ? -(Bits)value : (Bits)value; other;) {
      Bits rest = divisor % other;
      divisor = other;
      other = rest;
    }
  }
  return divisor;
}

static void guess_congruences(LoopView *view, const Quantity *quantity) {
  Type type = quantity->now->type;
  Bits divisor = common_divisor(quantity);
  unsigned zeros = divisor && !quantity->is_irregular ? bits_trailing_zeros(divisor) : 0;
  bool may_keep_parity = quantity->is_irregular || quantity->steps.count == 0 || !divisor;
  zeros = zeros == 0 && may_keep_parity ? 1 : zeros;
  if (zeros > 0) {
    const Expression *mask =
        constant(view, type, (SignedBits)bits_mask(zeros < MOST_LOW_BITS ? zeros : MOST_LOW_BITS));
    view_guess(view,
               binary(view, OPERATOR_EQUAL, binary(view, OPERATOR_BIT_AND, quantity->now, mask),
                      binary(view, OPERATOR_BIT_AND, quantity->on_entry, mask)));
  }
  if ((divisor & (divisor - 1)) != 0) {
    const Expression *modulus = constant(view, type, (SignedBits)divisor);
    view_guess(view, binary(view, OPERATOR_EQUAL,
                            binary(view, OPERATOR_REMAINDER, quantity->now, modulus),
                            binary(view, OPERATOR_REMAINDER, quantity->on_entry, modulus)));
  }
}

static void guess_alone(LoopView *view, const Quantity *quantity) {
  const Expression *now = quantity->now;
  const Expression *zero = constant(view, now->type, 0);
  view_guess(view, binary(view, OPERATOR_LESS_EQUAL, quantity->on_entry, now));
  view_guess(view, binary(view, OPERATOR_LESS_EQUAL, now, quantity->on_entry));
  view_guess(view, binary(view, OPERATOR_LESS_EQUAL, zero, now));
  view_guess(view, binary(view, OPERATOR_LESS, zero, now));
  if (now->kind == OPERATOR_LOAD) {
    view_guess(view, binary(view, OPERATOR_EQUAL, now, quantity->on_entry));
  }
  if (quantity->is_irregular && quantity->on_entry->kind == OPERATOR_CONSTANT &&
      (quantity->on_entry->value & (quantity->on_entry->value - 1)) == 0) {
    const Expression *below = binary(view, OPERATOR_SUBTRACT, now, constant(view, now->type, 1));
    view_guess(view,
               binary(view, OPERATOR_EQUAL, binary(view, OPERATOR_BIT_AND, now, below), zero));
  }
  guess_congruences(view, quantity);
}

static void guess_order(LoopView *view, const Expression *left, const Expression *right) {
  view_guess(view, view_compare(view->arena, OPERATOR_LESS_EQUAL, left, right));
  view_guess(view, view_compare(view->arena, OPERATOR_LESS_EQUAL, right, left));
  view_guess(view, view_compare(view->arena, OPERATOR_LESS, left, right));
  view_guess(view, view_compare(view->arena, OPERATOR_LESS, right, left));
}

// A step that overshoots a bound does so by less than its size.
static void guess_overshoot(LoopView *view, const Quantity *quantity, const Expression *limit) {
  Type wide = view_wide_type(quantity->now->type, limit->type);
  VECTOR_EACH(step, &quantity->steps) {
    bool is_constant = (*step)->kind == OPERATOR_CONSTANT;
    if (is_constant && (step_value(*step) == 1 || step_value(*step) == -1)) {
      continue;
    }
    const Expression *size =
        is_constant ? constant(view, wide, step_value(*step)) : fold_cast(view->arena, wide, *step);
    const Expression *now = fold_cast(view->arena, wide, quantity->now);
    const Expression *beyond =
        binary(view, OPERATOR_ADD, fold_cast(view->arena, wide, limit), size);
    bool falls = is_constant && step_value(*step) < 0;
    const Expression *bound =
        binary(view, OPERATOR_LESS, falls ? beyond : now, falls ? now : beyond);
    view_guess(view, fold_or(view->arena, bound,
                             binary(view, OPERATOR_EQUAL, quantity->now, quantity->on_entry)));
  }
}

// The sum of the steps, for a loop that takes each of them once an iteration; or NULL.
static const Expression *total_step(const LoopView *view, const Quantity *quantity, Type type) {
  const Expression *total = NULL;
  VECTOR_EACH(step, &quantity->steps) {
    const Expression *summand = (*step)->kind == OPERATOR_CONSTANT
                                    ? constant(view, type, step_value(*step))
                                    : fold_cast(view->arena, type, *step);
    total = total ? binary(view, OPERATOR_ADD, total, summand) : summand;
  }
  return quantity->is_irregular ? NULL : total;
}

static bool is_unit(const Expression *step) {
  return expression_is_constant(step, 1) || expression_is_constant(step, (Bits)-1);
}

// Two quantities with fixed steps move in proportion. That is put as a definition of one of them
// where possible, which the prover can substitute.
static void guess_proportion(LoopView *view, const Quantity *one, const Quantity *other) {
  Type type = one->now->type;
  const Expression *one_step = total_step(view, one, type);
  const Expression *other_step = total_step(view, other, type);
  if (!one_step || !other_step) {
    return;
  }
  const Expression *scaled = binary(view, OPERATOR_MULTIPLY, distance(view, other, type), one_step);
  if (is_unit(other_step)) {
    Operator sign = expression_is_constant(other_step, 1) ? OPERATOR_ADD : OPERATOR_SUBTRACT;
    view_guess(view,
               binary(view, OPERATOR_EQUAL, one->now, binary(view, sign, one->on_entry, scaled)));
  } else {
    view_guess(view,
               binary(view, OPERATOR_EQUAL, scaled,
                      binary(view, OPERATOR_MULTIPLY, distance(view, one, type), other_step)));
  }
}

static SignedBits extreme_step(const Quantity *quantity, bool is_greatest) {
  SignedBits extreme = 1;
  for (size_t i = 0; i < quantity->steps.count && common_divisor(quantity); i++) {
    SignedBits step = step_value(quantity->steps.items[i]);
    if (i == 0 || (step > extreme) == is_greatest) {
      extreme = step;
    }
  }
  return extreme ? extreme : 1;
}

// The same as inequalities over exact numbers, which also say that neither has wrapped.
static void guess_race(LoopView *view, const Quantity *one, const Quantity *other) {
  Type wide = view_wide_type(one->now->type, other->now->type);
  for (unsigned round = 0; round < 2; round++) {
    const Expression *left = binary(view, OPERATOR_MULTIPLY, distance(view, one, wide),
                                    constant(view, wide, extreme_step(other, round == 0)));
    const Expression *right = binary(view, OPERATOR_MULTIPLY, distance(view, other, wide),
                                     constant(view, wide, extreme_step(one, round != 0)));
    view_guess(view, binary(view, OPERATOR_LESS_EQUAL, left, right));
    view_guess(view, binary(view, OPERATOR_LESS_EQUAL, right, left));
  }
}

static void guess_pair(LoopView *view, const Quantity *one, const Quantity *other) {
  Type type = one->now->type;
  if (total_step(view, one, type) && is_unit(total_step(view, one, type))) {
    guess_proportion(view, other, one);
  } else {
    guess_proportion(view, one, other);
  }
  if (!total_step(view, one, type) || !total_step(view, other, type) || one->steps.count > 1 ||
      other->steps.count > 1) {
    const Expression *moved = distance(view, other, type);
    view_guess(view, binary(view, OPERATOR_EQUAL, one->now,
                            binary(view, OPERATOR_ADD, one->on_entry, moved)));
    view_guess(view, binary(view, OPERATOR_EQUAL, one->now,
                            binary(view, OPERATOR_SUBTRACT, one->on_entry, moved)));
  }
  if (one->steps.count > 0 && other->steps.count > 0) {
    guess_race(view, one, other);
  }
  guess_order(view, one->now, other->now);
}

void relations_guess(LoopView *view) {
  const Quantity *quantities = view->quantities.items;
  size_t changed = view->changed_count;
  for (size_t i = 0; i < changed && i < MOST_CHANGED_ALONE; i++) {
    guess_alone(view, &quantities[i]);
  }
  for (size_t i = 0; i < changed && i < MOST_CHANGED_IN_PAIRS; i++) {
    for (size_t j = 0; j < i; j++) {
      guess_pair(view, &quantities[i], &quantities[j]);
    }
    for (size_t j = changed; j < view->quantities.count && j < changed + MOST_UNCHANGED_IN_PAIRS;
         j++) {
      guess_order(view, quantities[i].now, quantities[j].now);
      guess_overshoot(view, &quantities[i], quantities[j].now);
    }
  }
}
