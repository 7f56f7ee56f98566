// The interpreter's fast paths give what expression_apply() gives, for each operator at all widths.
#include "interpreter/machine/machine.h"
#include "support/random.h"
#include "unit.h"

enum {
  SAMPLES = 120,
};

static const unsigned WIDTHS[] = {1, 2, 3, 7, 8, 13, 16, 24, 31, 32, 33, 48, 63, 64, 65, 100, 128};
static const unsigned FLOAT_WIDTHS[] = {32, 64, 80, 128};

static Bits choose(void *context, uint32_t site, Type type, const Origin *origin) {
  (void)type;
  (void)origin;
  const Bits *operands = context;
  return operands[site];
}

static Bits any_float(Random *random, unsigned width) {
  const char *const literals[] = {"0",     "1",      "0.1", "3",          "1e-40",      "1e38",
                                  "1e308", "1e-320", "2.5", "2147483648", "4294967296", "1e19"};
  Bits sign = random_below(random, 2) ? bits_sign_bit(width) : 0;
  switch (random_below(random, 6)) {
  case 0:
    return sign | (random_below(random, 2) ? floating_nan(width) + 1 : floating_infinity(width));
  case 1:
    return floating_convert(random_next(random), 64, width, ROUNDING_NEAREST);
  case 2:
    return floating_convert((uint32_t)random_next(random), 32, width, ROUNDING_NEAREST);
  default:
    return sign | floating_parse(literals[random_below(random, ARRAY_LENGTH(literals))], width);
  }
}

static Bits any_value(Random *random, Type type) {
  if (type.kind == TYPE_FLOAT) {
    return any_float(random, type.width);
  }
  Bits noise = (Bits)random_next(random) << 64 | random_next(random);
  const Bits bases[] = {0,          0,     type_minimum(type),
                        type.width, noise, noise >> random_below(random, 128)};
  return bits_truncate(
      bases[random_below(random, ARRAY_LENGTH(bases))] + random_below(random, 5) - 2, type.width);
}

// Runs `result = kind(inputs)`. With `has_mode`, the first operand is a rounding mode.
static void check(Operator kind, Type result, const Type *types, bool has_mode) {
  Program *program = program_create(64);
  Function *function = program->entry = program_add_function(program, "main", type_void());
  Block *block = program_add_block(program, function);
  const Expression *inputs[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  unsigned count = operator_info(kind)->operand_count;
  for (unsigned index = 0; index < count; index++) {
    Instruction input = instruction_make(program, INSTRUCTION_INPUT, (Location){0}, 0, NULL);
    input.target = program_add_temporary(program, function, types[index]);
    input.site = program_add_site(program);
    VECTOR_PUSH(&block->instructions, input);
    inputs[index] = expression_variable(&program->arena, input.target);
  }
  const Expression *expression = expression_new(&program->arena, kind, result, inputs);
  Variable *target = program_add_temporary(program, function, result);
  VECTOR_PUSH(&block->instructions, instruction_assign(program, (Location){0}, target, expression));
  program_normalise(program);

  Bits operands[EXPRESSION_MAXIMUM_OPERANDS] = {0};
  Machine machine;
  machine_initialise(&machine, program, 0, (Chooser){.context = operands, .value = choose},
                     1 << 20);
  Random random = {kind};
  for (unsigned sample = 0; sample < SAMPLES; sample++) {
    for (unsigned index = 0; index < count; index++) {
      operands[index] = any_value(&random, types[index]);
    }
    if (has_mode) {
      operands[0] = sample % 2 ? ROUNDING_NEAREST : random_below(&random, ROUNDING_AWAY);
    }
    machine_reset(&machine);
    assert_int_equal(machine_run(&machine, 1000), MACHINE_FINISHED);
    Bits bits = 0;
    assert_true(expression_apply(expression, operands, &bits));
    RawValue expected = raw_value_from_bits(result, bits);
    const RawValue *actual = machine_variable(&machine, target);
    if (actual->low != expected.low || (result.width > 64 && actual->high != expected.high)) {
      fail_msg("%s at width %u on %#llx and %#llx", operator_info(kind)->name, types[0].width,
               (unsigned long long)operands[0], (unsigned long long)operands[1]);
    }
  }
  machine_free(&machine);
  program_free(program);
}

static Type integer_type(size_t number) {
  return number % 2 ? type_signed(WIDTHS[number / 2]) : type_unsigned(WIDTHS[number / 2]);
}

static void test_integer_operators(void **state) {
  (void)state;
  for (size_t number = 0; number < 2 * ARRAY_LENGTH(WIDTHS); number++) {
    Type type = integer_type(number);
    for (Operator kind = OPERATOR_NEGATE; kind <= OPERATOR_LESS_EQUAL; kind++) {
      check(kind, operator_info(kind)->gives_bool ? type_bool() : type, (Type[]){type, type},
            false);
    }
    check(OPERATOR_CONDITIONAL, type, (Type[]){type_bool(), type, type}, false);
    check(OPERATOR_CAST, type, (Type[]){type_bool()}, false);
  }
  for (Operator kind = OPERATOR_NOT; kind <= OPERATOR_OR; kind++) {
    check(kind, type_bool(), (Type[]){type_bool(), type_bool()}, false);
  }
}

static void test_mixed_integer_types(void **state) {
  (void)state;
  for (size_t first = 0; first < 2 * ARRAY_LENGTH(WIDTHS); first++) {
    for (size_t second = 0; second < 2 * ARRAY_LENGTH(WIDTHS); second++) {
      const Type types[] = {integer_type(first), integer_type(second)};
      check(OPERATOR_CAST, types[1], types, false);
      check(OPERATOR_SHIFT_LEFT, types[0], types, false);
      check(OPERATOR_SHIFT_RIGHT, types[0], types, false);
    }
  }
}

static void test_float_operators(void **state) {
  (void)state;
  Type mode = type_unsigned(8);
  for (size_t index = 0; index < ARRAY_LENGTH(FLOAT_WIDTHS); index++) {
    Type type = type_float(FLOAT_WIDTHS[index]);
    for (Operator kind = OPERATOR_FLOAT_ADD; kind <= OPERATOR_FLOAT_MULTIPLY_ADD; kind++) {
      check(kind, type, (Type[]){mode, type, type, type}, true);
    }
    for (Operator kind = OPERATOR_EQUAL; kind <= OPERATOR_LESS_EQUAL; kind++) {
      check(kind, type_bool(), (Type[]){type, type}, false);
    }
    check(OPERATOR_FLOAT_NEGATE, type, &type, false);
    check(OPERATOR_FLOAT_ABSOLUTE, type, &type, false);
    check(OPERATOR_REINTERPRET, type_unsigned(type.width), &type, false);
    for (size_t other = 0; other < ARRAY_LENGTH(FLOAT_WIDTHS); other++) {
      check(OPERATOR_FLOAT_CONVERT, type, (Type[]){mode, type_float(FLOAT_WIDTHS[other])}, true);
    }
    for (size_t number = 0; number < 2 * ARRAY_LENGTH(WIDTHS); number++) {
      check(OPERATOR_FLOAT_CONVERT, type, (Type[]){mode, integer_type(number)}, true);
      check(OPERATOR_CAST, integer_type(number), &type, false);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_integer_operators),
      cmocka_unit_test(test_mixed_integer_types),
      cmocka_unit_test(test_float_operators),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
