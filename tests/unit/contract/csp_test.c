// Seeded property tests of boxes and contractors, on types small enough to try every point.
#include "unit.h"

#include "contract/csp/csp.h"
#include "support/random.h"

enum {
  WIDTH = 4,
  SIDES = 2,
  POINTS = 1 << (WIDTH * SIDES),
  SAMPLES = 3000,
  DEPTH = 3,
};

typedef struct Generator {
  Random random;
  Program *program;
  Variable *variables[SIDES];
} Generator;

static Generator make_generator(void) {
  Generator generator = {.program = program_create(64)};
  generator.variables[0] = program_add_variable(generator.program, NULL, "x", type_signed(WIDTH));
  generator.variables[1] = program_add_variable(generator.program, NULL, "y", type_unsigned(WIDTH));
  return generator;
}

static unsigned pick(Generator *generator, unsigned count) {
  return (unsigned)random_below(&generator->random, count);
}

static const Expression *random_condition(Generator *generator, unsigned depth);

static const Expression *random_number(Generator *generator, Type type, unsigned depth) {
  static const Operator kinds[] = {OPERATOR_ADD,       OPERATOR_SUBTRACT,   OPERATOR_MULTIPLY,
                                   OPERATOR_DIVIDE,    OPERATOR_BIT_AND,    OPERATOR_BIT_XOR,
                                   OPERATOR_REMAINDER, OPERATOR_SHIFT_LEFT, OPERATOR_ADD,
                                   OPERATOR_SUBTRACT,  OPERATOR_SHIFT_RIGHT};
  Arena *arena = &generator->program->arena;
  unsigned choice = pick(generator, depth ? 9 : 3);
  if (choice < SIDES) {
    return expression_cast(arena, type, expression_variable(arena, generator->variables[choice]));
  }
  if (choice == SIDES) {
    return expression_constant(arena, type, pick(generator, 1 << WIDTH));
  }
  if (choice == 3) {
    return expression_cast(arena, type, random_condition(generator, depth - 1));
  }
  if (choice == 4) {
    return expression_cast(arena, type, random_number(generator, type_signed(3), depth - 1));
  }
  const Expression *left = random_number(generator, type, depth - 1);
  const Expression *right = random_number(generator, type, depth - 1);
  if (choice == 5) {
    return expression_conditional(arena, random_condition(generator, depth - 1), left, right);
  }
  return expression_binary(arena, kinds[pick(generator, ARRAY_LENGTH(kinds))], left, right);
}

static const Expression *random_condition(Generator *generator, unsigned depth) {
  Arena *arena = &generator->program->arena;
  unsigned choice = pick(generator, depth ? 7 : 4);
  if (choice < 4) {
    unsigned width = WIDTH + 2 * pick(generator, 2);
    Type type = pick(generator, 2) ? type_signed(width) : type_unsigned(width);
    const Expression *left = random_number(generator, type, depth);
    return expression_binary(arena, OPERATOR_EQUAL + choice, left,
                             random_number(generator, type, depth));
  }
  const Expression *left = random_condition(generator, depth - 1);
  if (choice == 4) {
    return expression_unary(arena, OPERATOR_NOT, left);
  }
  return expression_binary(arena, choice == 5 ? OPERATOR_AND : OPERATOR_OR, left,
                           random_condition(generator, depth - 1));
}

static Box random_box(Generator *generator) {
  Box box = {.is_inhabited = true, .count = SIDES};
  for (unsigned i = 0; i < SIDES; i++) {
    Type type = generator->variables[i]->type;
    Interval end = interval_constant(type, pick(generator, 1 << WIDTH));
    box = box_with_side(&box, i,
                        interval_join(end, interval_constant(type, pick(generator, 1 << WIDTH))));
  }
  return box;
}

static Bits coordinate(unsigned point, const Variable *variable) {
  return bits_truncate(point >> (WIDTH * variable->id), WIDTH);
}

static bool holds_point(const Box *box, Variable *const *variables, unsigned point) {
  bool holds = box->is_inhabited;
  for (unsigned i = 0; i < box->count && holds; i++) {
    holds = interval_contains(box->sides[i], coordinate(point, variables[i]));
  }
  return holds;
}

static unsigned count_holders(const BoxSet *set, Variable *const *variables, unsigned point) {
  unsigned count = 0;
  VECTOR_EACH(box, set) {
    count += holds_point(box, variables, point);
  }
  return count;
}

static Bits value_at(const Expression *expression, unsigned point) {
  if (expression->kind == OPERATOR_VARIABLE) {
    return coordinate(point, expression->variable);
  }
  Bits operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < expression->operand_count; i++) {
    operands[i] = value_at(expression->operands[i], point);
  }
  Bits result = 0;
  assert_true(expression_apply(expression, operands, &result));
  return result;
}

static void difference_tiles_what_is_left(void **state) {
  (void)state;
  Generator generator = make_generator();
  for (unsigned sample = 0; sample < SAMPLES; sample++) {
    Box outer = random_box(&generator);
    Box inner = random_box(&generator);
    BoxSet pieces = {0};
    box_subtract(&outer, &inner, &pieces);
    for (unsigned point = 0; point < POINTS; point++) {
      assert_int_equal(count_holders(&pieces, generator.variables, point),
                       holds_point(&outer, generator.variables, point) &&
                           !holds_point(&inner, generator.variables, point));
    }
    VECTOR_FREE(&pieces);
  }
  program_free(generator.program);
}

static void check_partition(const Csp *csp, unsigned bisections) {
  Partition partition = csp_partition(csp, bisections);
  for (unsigned point = 0; point < POINTS; point++) {
    unsigned outside = count_holders(&partition.outside, csp->variables, point);
    unsigned inside = count_holders(&partition.inside, csp->variables, point);
    unsigned boundary = count_holders(&partition.boundary, csp->variables, point);
    assert_int_equal(outside + inside + boundary, holds_point(&csp->domain, csp->variables, point));
    assert_int_equal(value_at(csp->constraint, point) ? outside : inside, 0);
  }
  partition_free(&partition);
}

static void three_sets_tile_the_domain_and_lose_no_solution(void **state) {
  (void)state;
  Generator generator = make_generator();
  for (unsigned sample = 0; sample < SAMPLES; sample++) {
    Box box = random_box(&generator);
    IntervalState domain = state_top();
    for (unsigned i = 0; i < SIDES; i++) {
      state_narrow(&domain, generator.variables[i], box.sides[i]);
    }
    Csp csp = csp_make(random_condition(&generator, 1 + sample % DEPTH), &domain);
    check_partition(&csp, sample % 4);
    state_free(&domain);
  }
  program_free(generator.program);
}

static void a_repeated_variable_is_shaved(void **state) {
  (void)state;
  Program *program = program_create(64);
  Arena *arena = &program->arena;
  Variable *variable = program_add_variable(program, NULL, "x", type_signed(32));
  const Expression *x = expression_variable(arena, variable);
  const Expression *excess = expression_binary(
      arena, OPERATOR_SUBTRACT, expression_binary(arena, OPERATOR_MULTIPLY, x, x), x);
  IntervalState domain = state_top();
  state_narrow(&domain, variable, interval_range(x->type, -1000, 1000));
  Csp csp = csp_make(
      expression_binary(arena, OPERATOR_LESS, excess, expression_constant(arena, x->type, 90)),
      &domain);
  assert_string_equal(interval_format(arena, csp_contract_outer(&csp, &csp.domain).sides[0]),
                      "[-8, 9]");
  state_free(&domain);
  program_free(program);
}

static void nan_is_in_no_range(void **state) {
  (void)state;
  Program *program = program_create(64);
  Arena *arena = &program->arena;
  const Expression *x =
      expression_variable(arena, program_add_variable(program, NULL, "x", type_float(32)));
  const Expression *zero = expression_constant(arena, x->type, 0);
  IntervalState domain = state_top();
  Csp csp = csp_make(expression_binary(arena, OPERATOR_OR,
                                       expression_binary(arena, OPERATOR_LESS_EQUAL, zero, x),
                                       expression_binary(arena, OPERATOR_LESS, x, zero)),
                     &domain);
  Partition partition = csp_partition(&csp, 0);
  assert_int_equal(partition.outside.count, 1);
  assert_string_equal(interval_format(arena, partition.outside.items[0].sides[0]), "NaN");
  assert_int_equal(partition.boundary.count, 0);
  partition_free(&partition);
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(difference_tiles_what_is_left),
      cmocka_unit_test(three_sets_tile_the_domain_and_lose_no_solution),
      cmocka_unit_test(a_repeated_variable_is_shaved),
      cmocka_unit_test(nan_is_in_no_range),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
