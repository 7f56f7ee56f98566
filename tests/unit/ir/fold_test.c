// Folding keeps the value of random expressions over narrow numbers, for all values of their
// variables.
#include "ir/fold.h"
#include "ir/program.h"
#include "support/random.h"
#include "unit.h"

enum {
  EXPRESSIONS = 20000,
  WIDTH = 3,
  DEPTH = 4,
};

typedef struct Generator {
  Random random;
  Arena arena;
  Variable variables[2];
} Generator;

static unsigned below(Generator *generator, unsigned limit) {
  return (unsigned)random_below(&generator->random, limit);
}

static Type any_type(Generator *generator) {
  unsigned width = WIDTH - 1 + below(generator, 3);
  return below(generator, 2) ? type_signed(width) : type_unsigned(width);
}

static const Expression *number(Generator *generator, Type type, unsigned depth);

static const Expression *truth(Generator *generator, unsigned depth) {
  Arena *arena = &generator->arena;
  Operator kind =
      OPERATOR_ADD_OVERFLOWS + below(generator, OPERATOR_OR - OPERATOR_ADD_OVERFLOWS + 1);
  if (depth == 0) {
    return expression_bool(arena, below(generator, 2));
  }
  if (kind == OPERATOR_NOT) {
    return expression_unary(arena, kind, truth(generator, depth - 1));
  }
  Type type = any_type(generator);
  bool on_bools = kind >= OPERATOR_AND || (kind >= OPERATOR_EQUAL && below(generator, 8) == 0);
  const Expression *left =
      on_bools ? truth(generator, depth - 1) : number(generator, type, depth - 1);
  return expression_binary(arena, kind, left,
                           on_bools ? truth(generator, depth - 1)
                                    : number(generator, type, below(generator, depth)));
}

static const Expression *number(Generator *generator, Type type, unsigned depth) {
  Arena *arena = &generator->arena;
  switch (below(generator, depth == 0 ? 2 : 9)) {
  case 0:
    return expression_constant(arena, type, random_next(&generator->random));
  case 1:
    return expression_cast(arena, type,
                           expression_variable(arena, &generator->variables[below(generator, 2)]));
  case 2:
    return expression_cast(arena, type, number(generator, any_type(generator), depth - 1));
  case 3:
    return expression_cast(arena, type, truth(generator, depth - 1));
  case 4: {
    const Expression *condition = truth(generator, depth - 1);
    const Expression *then = number(generator, type, depth - 1);
    return expression_conditional(arena, condition, then, number(generator, type, 0));
  }
  default: {
    Operator kind = OPERATOR_NEGATE + below(generator, OPERATOR_SHIFT_RIGHT - OPERATOR_NEGATE + 1);
    const Expression *operands[2] = {number(generator, type, depth - 1)};
    operands[1] = number(generator, type, below(generator, depth));
    return expression_new(arena, kind, type, operands);
  }
  }
}

static Bits evaluate(const Expression *expression, unsigned state) {
  if (expression->kind == OPERATOR_VARIABLE) {
    return bits_truncate(state >> WIDTH * expression->variable->id, WIDTH);
  }
  Bits operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  for (unsigned i = 0; i < expression->operand_count; i++) {
    operands[i] = evaluate(expression->operands[i], state);
  }
  Bits result = expression->value;
  assert_true(expression->kind == OPERATOR_CONSTANT ||
              expression_apply(expression, operands, &result));
  return result;
}

static void folding_keeps_values(void **state) {
  (void)state;
  Generator generator = {.variables = {{.name = "s", .id = 0, .type = type_signed(WIDTH)},
                                       {.name = "u", .id = 1, .type = type_unsigned(WIDTH)}}};
  for (unsigned i = 0; i < EXPRESSIONS; i++) {
    const Expression *original =
        i % 2 ? truth(&generator, DEPTH) : number(&generator, any_type(&generator), DEPTH);
    const Expression *folded = fold_expression(&generator.arena, original);
    assert_true(type_equal(original->type, folded->type));
    for (unsigned values = 0; values < 1U << 2 * WIDTH; values++) {
      if (evaluate(original, values) != evaluate(folded, values)) {
        fail_msg("expression %u differs in state %u", i, values);
      }
    }
    arena_free(&generator.arena);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(folding_keeps_values)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
