// Every interval operator against concrete arithmetic: exhaustively on three bits, and on seeded
// samples of edge values for wide integers and floats.
#include "unit.h"

#include "analysis/intervals/operators.h"
#include "support/random.h"

enum {
  SMALL_WIDTH = 3,
  SMALL_VALUES = 1 << SMALL_WIDTH,
  SAMPLES = 1500,
};

typedef VECTOR(Interval) IntervalList;

static const Operator BINARY[] = {
    OPERATOR_ADD,         OPERATOR_SUBTRACT,      OPERATOR_MULTIPLY,
    OPERATOR_DIVIDE,      OPERATOR_REMAINDER,     OPERATOR_BIT_AND,
    OPERATOR_BIT_OR,      OPERATOR_BIT_XOR,       OPERATOR_SHIFT_LEFT,
    OPERATOR_SHIFT_RIGHT, OPERATOR_ADD_OVERFLOWS, OPERATOR_SUBTRACT_OVERFLOWS,
    OPERATOR_EQUAL,       OPERATOR_NOT_EQUAL,     OPERATOR_MULTIPLY_OVERFLOWS,
    OPERATOR_LESS,        OPERATOR_LESS_EQUAL,
};

static const Expression *node_of(Arena *arena, Operator kind, Type result, const Type *types) {
  const Expression *operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < operator_info(kind)->operand_count; i++) {
    operands[i] = expression_constant(arena, types[i], 0);
  }
  return expression_new(arena, kind, operator_info(kind)->gives_bool ? type_bool() : result,
                        operands);
}

// The hull of every set of values.
static IntervalList all_intervals(Type type) {
  IntervalList list = {0};
  for (unsigned set = 1; set < 1U << (1U << type.width); set++) {
    Interval hull = interval_empty(type);
    for (unsigned value = 0; value < 1U << type.width; value++) {
      if (set >> value & 1) {
        hull = interval_join(hull, interval_constant(type, value));
      }
    }
    bool is_new = true;
    VECTOR_EACH(known, &list) {
      is_new &= !interval_equal(*known, hull);
    }
    if (is_new) {
      VECTOR_PUSH(&list, hull);
    }
  }
  return list;
}

// One bit for each member.
static unsigned members(Interval interval) {
  unsigned set = 0;
  for (SignedBits key = interval.low; key <= interval.high; key += interval.modulus) {
    set |= 1U << key_to_bits(interval.type, key);
  }
  return set;
}

// For each result, the values of each operand that take part in giving it.
typedef struct Supports {
  unsigned of[SMALL_VALUES][EXPRESSION_MAXIMUM_OPERANDS];
} Supports;

static Supports find_supports(const Expression *node, const Interval *operands) {
  Supports supports = {0};
  unsigned sets[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < node->operand_count; i++) {
    sets[i] = members(operands[i]);
  }
  for (unsigned code = 0; code < 1U << (SMALL_WIDTH * node->operand_count); code++) {
    Bits values[EXPRESSION_MAXIMUM_OPERANDS] = {0};
    bool is_member = true;
    for (unsigned i = 0; i < node->operand_count; i++) {
      values[i] = (code >> (SMALL_WIDTH * i)) % SMALL_VALUES;
      is_member &= sets[i] >> values[i] & 1;
    }
    Bits result = 0;
    assert_true(!is_member || expression_apply(node, values, &result));
    for (unsigned i = 0; i < node->operand_count && is_member; i++) {
      supports.of[result][i] |= 1U << values[i];
    }
  }
  return supports;
}

static void check_backward(const Expression *node, const Interval *operands,
                           const Supports *supports, Interval wanted) {
  Interval kept[EXPRESSION_MAXIMUM_OPERANDS];
  for (unsigned i = 0; i < node->operand_count; i++) {
    kept[i] = operands[i];
  }
  operator_backward(node, wanted, kept);
  unsigned results = members(wanted);
  for (unsigned i = 0; i < node->operand_count; i++) {
    unsigned needed = 0;
    for (unsigned result = 0; result < SMALL_VALUES; result++) {
      needed |= results >> result & 1 ? supports->of[result][i] : 0;
    }
    if (needed & ~members(kept[i])) {
      fail_msg("backward %s loses a solution", operator_info(node->kind)->name);
    }
  }
}

static void check_operands(const Expression *node, const Interval *operands,
                           const IntervalList *results) {
  Supports supports = find_supports(node, operands);
  Interval forward = operator_forward(node, operands);
  for (unsigned result = 0; result < SMALL_VALUES; result++) {
    if (supports.of[result][0] && !interval_contains(forward, result)) {
      fail_msg("forward %s loses a result", operator_info(node->kind)->name);
    }
  }
  VECTOR_EACH(wanted, results) {
    check_backward(node, operands, &supports, *wanted);
  }
}

static void check_exhaustively(Operator kind, Type result, const Type *types) {
  Arena arena = {0};
  const Expression *node = node_of(&arena, kind, result, types);
  IntervalList results = all_intervals(node->type);
  IntervalList choices[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  size_t combinations = 1;
  for (unsigned i = 0; i < node->operand_count; i++) {
    choices[i] = all_intervals(types[i]);
    combinations *= choices[i].count;
  }
  for (size_t code = 0; code < combinations; code++) {
    Interval operands[EXPRESSION_MAXIMUM_OPERANDS];
    for (size_t i = 0, rest = code; i < node->operand_count; rest /= choices[i++].count) {
      operands[i] = choices[i].items[rest % choices[i].count];
    }
    check_operands(node, operands, &results);
  }
  for (unsigned i = 0; i < node->operand_count; i++) {
    VECTOR_FREE(&choices[i]);
  }
  VECTOR_FREE(&results);
  arena_free(&arena);
}

static Type integer_type(unsigned width, bool is_signed) {
  return is_signed ? type_signed(width) : type_unsigned(width);
}

static void binary_operators_lose_nothing(void **state) {
  (void)state;
  for (unsigned i = 0; i < 2 * ARRAY_LENGTH(BINARY); i++) {
    Type type = integer_type(SMALL_WIDTH, i % 2);
    check_exhaustively(BINARY[i / 2], type, (Type[]){type, type});
  }
}

static void other_operators_lose_nothing(void **state) {
  (void)state;
  Type flag = type_bool();
  for (unsigned i = 0; i < 4; i++) {
    Type type = integer_type(SMALL_WIDTH, i % 2);
    Type narrow = integer_type(2, i / 2);
    check_exhaustively(OPERATOR_NEGATE, type, &type);
    check_exhaustively(OPERATOR_BIT_NOT, type, &type);
    check_exhaustively(OPERATOR_CAST, type, &narrow);
    check_exhaustively(OPERATOR_CAST, narrow, &type);
    check_exhaustively(OPERATOR_CAST, integer_type(SMALL_WIDTH, i / 2), &type);
    check_exhaustively(OPERATOR_CAST, type, &flag);
    check_exhaustively(OPERATOR_SHIFT_LEFT, type, (Type[]){type, narrow});
    check_exhaustively(OPERATOR_SHIFT_RIGHT, type, (Type[]){type, narrow});
    check_exhaustively(OPERATOR_CONDITIONAL, narrow, (Type[]){flag, narrow, narrow});
  }
  const Operator logic[] = {OPERATOR_NOT, OPERATOR_AND, OPERATOR_OR, OPERATOR_EQUAL,
                            OPERATOR_NOT_EQUAL};
  for (size_t i = 0; i < ARRAY_LENGTH(logic); i++) {
    check_exhaustively(logic[i], flag, (Type[]){flag, flag});
  }
}

static void join_and_meet_lose_nothing(void **state) {
  (void)state;
  IntervalList all = all_intervals(type_signed(SMALL_WIDTH));
  VECTOR_EACH(left, &all) {
    VECTOR_EACH(right, &all) {
      unsigned first = members(*left);
      unsigned second = members(*right);
      assert_int_equal((first | second) & ~members(interval_join(*left, *right)), 0);
      assert_int_equal(first & second & ~members(interval_meet(*left, *right)), 0);
      assert_int_equal(interval_includes(*left, *right), (second & ~first) == 0);
    }
  }
  VECTOR_FREE(&all);
}

static Bits edge_value(Random *random, Type type) {
  static const char *const floats[] = {"0",     "1",    "0.5",   "2.5",
                                       "1e-45", "3e38", "1e308", "2147483648"};
  if (type_equal(type, type_unsigned(8))) {
    return random_below(random, ROUNDING_AWAY);
  }
  Bits value = (Bits)1 << random_below(random, type.width);
  if (type.kind == TYPE_FLOAT) {
    size_t choice = random_below(random, ARRAY_LENGTH(floats) + 1);
    value = choice < ARRAY_LENGTH(floats) ? floating_parse(floats[choice], type.width)
                                          : floating_infinity(type.width);
    value ^= random_below(random, 2) ? bits_sign_bit(type.width) : 0;
  } else if (random_below(random, 2)) {
    value = random_below(random, 2) ? -value : random_next(random);
  }
  return bits_truncate(value + (random_below(random, 2) ? random_below(random, 3) - (Bits)1 : 0),
                       type.width);
}

static Interval interval_around(Random *random, Type type, Bits value) {
  Interval interval = interval_constant(type, value);
  for (uint64_t count = random_below(random, 3); count > 0; count--) {
    interval = interval_join(interval, interval_constant(type, edge_value(random, type)));
  }
  return interval;
}

static void check_samples(Operator kind, Type result_type, const Type *types) {
  Arena arena = {0};
  Random random = {kind};
  const Expression *node = node_of(&arena, kind, result_type, types);
  for (unsigned sample = 0; sample < SAMPLES; sample++) {
    Bits values[EXPRESSION_MAXIMUM_OPERANDS] = {0};
    Interval operands[EXPRESSION_MAXIMUM_OPERANDS];
    for (unsigned i = 0; i < node->operand_count; i++) {
      values[i] = edge_value(&random, types[i]);
      operands[i] = interval_around(&random, types[i], values[i]);
    }
    Bits result;
    assert_true(expression_apply(node, values, &result));
    if (!interval_contains(operator_forward(node, operands), result)) {
      fail_msg("forward %s loses a result in sample %u", operator_info(kind)->name, sample);
    }
    operator_backward(node, interval_around(&random, node->type, result), operands);
    for (unsigned i = 0; i < node->operand_count; i++) {
      if (!interval_contains(operands[i], values[i])) {
        fail_msg("backward %s loses a solution in sample %u", operator_info(kind)->name, sample);
      }
    }
  }
  arena_free(&arena);
}

static void wide_integers_lose_nothing(void **state) {
  (void)state;
  for (unsigned i = 0; i < 4; i++) {
    Type type = integer_type(i < 2 ? 32 : 64, i % 2);
    for (size_t j = 0; j < ARRAY_LENGTH(BINARY); j++) {
      check_samples(BINARY[j], type, (Type[]){type, type});
    }
    check_samples(OPERATOR_CAST, type_signed(16), &type);
    check_samples(OPERATOR_CAST, type_unsigned(64), &type);
    check_samples(OPERATOR_CAST, type_unsigned(128), &type);
  }
}

static void floats_lose_nothing(void **state) {
  (void)state;
  Type mode = type_unsigned(8);
  for (unsigned width = 32; width <= 64; width *= 2) {
    Type type = type_float(width);
    for (Operator kind = OPERATOR_FLOAT_ADD; kind <= OPERATOR_FLOAT_MULTIPLY_ADD; kind++) {
      check_samples(kind, type, (Type[]){mode, type, type, type});
    }
    for (Operator kind = OPERATOR_EQUAL; kind <= OPERATOR_LESS_EQUAL; kind++) {
      check_samples(kind, type, (Type[]){type, type});
    }
    check_samples(OPERATOR_FLOAT_NEGATE, type, &type);
    check_samples(OPERATOR_FLOAT_ABSOLUTE, type, &type);
    check_samples(OPERATOR_FLOAT_CONVERT, type_float(96 - width), (Type[]){mode, type});
    check_samples(OPERATOR_FLOAT_CONVERT, type, (Type[]){mode, type_signed(64)});
    check_samples(OPERATOR_FLOAT_CONVERT, type, (Type[]){mode, type_unsigned(32)});
    check_samples(OPERATOR_CAST, type_signed(32), &type);
    check_samples(OPERATOR_CAST, type_unsigned(64), &type);
    check_samples(OPERATOR_REINTERPRET, type_unsigned(width), &type);
    check_samples(OPERATOR_REINTERPRET, type, (Type[]){type_unsigned(width)});
  }
}

static void operators_are_tight_where_it_matters(void **state) {
  (void)state;
  Arena arena = {0};
  Type type = type_signed(32);
  const Type types[] = {type, type};
  Interval operands[] = {interval_range(type, 0, 100), interval_constant(type, 3)};
  operator_backward(node_of(&arena, OPERATOR_DIVIDE, type, types), interval_constant(type, 5),
                    operands);
  assert_string_equal(interval_format(&arena, operands[0]), "[15, 17]");
  Interval product = operator_forward(node_of(&arena, OPERATOR_MULTIPLY, type, types), operands);
  assert_string_equal(interval_format(&arena, product), "[45, 51] step 3");
  operands[1] = interval_constant(type, INT32_MAX);
  Interval sum = operator_forward(node_of(&arena, OPERATOR_ADD, type, types), operands);
  assert_string_equal(interval_format(&arena, sum), "[-2147483634, -2147483632]");
  arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(join_and_meet_lose_nothing),
      cmocka_unit_test(binary_operators_lose_nothing),
      cmocka_unit_test(other_operators_lose_nothing),
      cmocka_unit_test(wide_integers_lose_nothing),
      cmocka_unit_test(floats_lose_nothing),
      cmocka_unit_test(operators_are_tight_where_it_matters),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
