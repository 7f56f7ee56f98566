// Takes expressions apart into sums of multiples, and puts them together again.
#include "techniques/cell/index_sum.h"

#include "ir/fold.h"

static const int64_t LARGEST_NUMBER = (int64_t)1 << 48;

static int64_t multiply_add(IndexSum *sum, int64_t base, int64_t left, int64_t right) {
  SignedBits result = base + (SignedBits)left * right;
  sum->is_lost |= result > LARGEST_NUMBER || result < -LARGEST_NUMBER;
  return sum->is_lost ? 0 : (int64_t)result;
}

static void remove_summand(IndexSum *sum, unsigned position) {
  sum->count--;
  for (unsigned i = position; i < sum->count; i++) {
    sum->summands[i] = sum->summands[i + 1];
  }
}

static void add_multiple(IndexSum *sum, const Expression *atom, int64_t left, int64_t right) {
  unsigned position = 0;
  while (position < sum->count && !expression_equal(sum->summands[position].atom, atom)) {
    position++;
  }
  if (position == INDEX_SUM_MOST_SUMMANDS) {
    sum->is_lost = true;
    return;
  }
  if (position == sum->count) {
    sum->summands[sum->count++] = (IndexSummand){atom, 0};
  }
  sum->summands[position].factor = multiply_add(sum, sum->summands[position].factor, left, right);
  if (sum->summands[position].factor == 0) {
    remove_summand(sum, position);
  }
}

void index_sum_add_summand(IndexSum *sum, const Expression *atom, int64_t factor) {
  add_multiple(sum, atom, factor, 1);
}

void index_sum_add(IndexSum *sum, const IndexSum *addend, int64_t factor) {
  sum->is_lost |= addend->is_lost;
  sum->constant = multiply_add(sum, sum->constant, addend->constant, factor);
  for (unsigned i = 0; i < addend->count; i++) {
    add_multiple(sum, addend->summands[i].atom, addend->summands[i].factor, factor);
  }
}

static IndexSum index_sum_of_pair(const Expression *node) {
  IndexSum left = index_sum_of(node->operands[0]);
  IndexSum right = index_sum_of(node->operands[1]);
  IndexSum result = {0};
  if (node->kind == OPERATOR_ADD || node->kind == OPERATOR_SUBTRACT) {
    index_sum_add(&left, &right, node->kind == OPERATOR_ADD ? 1 : -1);
    return left;
  }
  if (node->kind == OPERATOR_MULTIPLY &&
      (index_sum_is_constant(&left) || index_sum_is_constant(&right))) {
    bool scales_left = index_sum_is_constant(&right);
    index_sum_add(&result, scales_left ? &left : &right,
                  scales_left ? right.constant : left.constant);
  } else if (node->kind == OPERATOR_SHIFT_LEFT && index_sum_is_constant(&right) &&
             right.constant >= 0 && right.constant < 32) {
    index_sum_add(&result, &left, (int64_t)1 << right.constant);
  } else {
    index_sum_add_summand(&result, node, 1);
  }
  return result;
}

IndexSum index_sum_of(const Expression *expression) {
  IndexSum result = {0};
  Operator kind = (Operator)expression->kind;
  if (kind == OPERATOR_CONSTANT) {
    unsigned width = expression->type.width < 64 ? expression->type.width : 64;
    result.constant = multiply_add(&result, 0, (int64_t)bits_signed(expression->value, width), 1);
  } else if (kind == OPERATOR_CAST && type_is_integer(expression->type) &&
             type_is_integer(expression->operands[0]->type)) {
    result = index_sum_of(expression->operands[0]);
  } else if (kind == OPERATOR_NEGATE) {
    IndexSum operand = index_sum_of(expression->operands[0]);
    index_sum_add(&result, &operand, -1);
  } else if (kind == OPERATOR_ADD || kind == OPERATOR_SUBTRACT || kind == OPERATOR_MULTIPLY ||
             kind == OPERATOR_SHIFT_LEFT) {
    result = index_sum_of_pair(expression);
  } else {
    index_sum_add_summand(&result, expression, 1);
  }
  return result;
}

IndexSum index_sum_difference(const Expression *left, const Expression *right) {
  IndexSum result = index_sum_of(left);
  IndexSum subtrahend = index_sum_of(right);
  index_sum_add(&result, &subtrahend, -1);
  return result;
}

int64_t index_sum_take(IndexSum *sum, const Variable *variable) {
  for (unsigned i = 0; i < sum->count; i++) {
    IndexSummand summand = sum->summands[i];
    if (summand.atom->kind == OPERATOR_VARIABLE && summand.atom->variable == variable) {
      remove_summand(sum, i);
      return summand.factor;
    }
  }
  return 0;
}

static const Expression *append(Arena *arena, const Expression *sum, const Expression *atom,
                                int64_t factor) {
  const Expression *size =
      expression_constant(arena, sum->type, (Bits)(factor < 0 ? -factor : factor));
  return fold_binary(
      arena, factor < 0 ? OPERATOR_SUBTRACT : OPERATOR_ADD, sum,
      fold_binary(arena, OPERATOR_MULTIPLY, fold_cast(arena, sum->type, atom), size));
}

const Expression *index_sum_expression(Arena *arena, const IndexSum *sum, Type type) {
  const Expression *result = expression_constant(arena, type, 0);
  for (int sign = 1; sign >= -1; sign -= 2) {
    for (unsigned i = 0; i < sum->count; i++) {
      if (sum->summands[i].factor * sign > 0) {
        result = append(arena, result, sum->summands[i].atom, sum->summands[i].factor);
      }
    }
  }
  return append(arena, result, expression_constant(arena, type, 1), sum->constant);
}

IndexSum index_sum_take_multiples(IndexSum *sum, int64_t stride) {
  IndexSum taken = {.constant = sum->constant / stride};
  IndexSum rest = {.constant = sum->constant % stride};
  for (unsigned i = 0; i < sum->count; i++) {
    IndexSummand summand = sum->summands[i];
    bool divides = summand.factor % stride == 0;
    index_sum_add_summand(divides ? &taken : &rest, summand.atom,
                          divides ? summand.factor / stride : summand.factor);
  }
  *sum = rest;
  return taken;
}
