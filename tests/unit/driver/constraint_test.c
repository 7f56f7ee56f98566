// The expressions of waypoints mean what they mean to the compiler that builds this test.
#include "unit.h"

#include "driver/validation/constraint.h"
#include "ir/fold.h"
#include "report/evidence/execution.h"

#include <string.h>

static const Expression *read_text(Program *program, const char *text) {
  Scopes scopes = {0};
  ConstraintContext context = {.program = program, .scopes = &scopes};
  const Expression *condition = constraint_read(&context, text);
  return condition ? fold_expression(&program->arena, condition) : NULL;
}

static void assert_value(Program *program, const char *text, bool expected) {
  const Expression *condition = read_text(program, text);
  if (!condition || !expression_is_constant(condition, expected)) {
    fail_msg("'%s' is not %d", text, expected);
  }
}

#pragma GCC diagnostic ignored "-Wparentheses"
#pragma GCC diagnostic ignored "-Wsign-compare"
#define AGREES(...) assert_value(program, #__VA_ARGS__, (__VA_ARGS__))

static void agrees_with_the_compiler(void **state) {
  (void)state;
  Program *program = program_create(64);
  AGREES(1 + 2 * 3 == 7 && 7 - 2 - 1 == 4);
  AGREES(-1 < 1U);
  AGREES(-1L < 1U);
  AGREES(-2147483648 < 0);
  AGREES(-0x80000000 > 1);
  AGREES((unsigned char)300 == 44 && (signed char)200 < 0);
  AGREES(-7 / 2 == -3 && -7 % 2 == -1);
  AGREES(1 << 3 > 7 | 0 ^ 0 & 1);
  AGREES(!0 + ~0 ? 0 : 010 == 8);
  AGREES(0.1f == 0.1);
  AGREES(1.5e1 / 2 >= 7.5L && (int)-2.9 == -2);
  AGREES('a' == 97 && '\n' == 10 && '\x41' == 'A' && '\377' < 0);
  assert_value(program, "1 == 1; 2 == 3;", false);
  program_free(program);
}

static void reads_the_literals_that_witnesses_hold(void **state) {
  (void)state;
  Program *program = program_create(32);
  Arena *arena = &program->arena;
  for (unsigned width = 8; width <= BITS_MAXIMUM_WIDTH; width *= 2) {
    Type type = type_signed(width);
    assert_value(program,
                 arena_format(arena, "%s < 0 && %s + 1 == -%s",
                              execution_literal(arena, type, type_minimum(type)),
                              execution_literal(arena, type, type_minimum(type)),
                              execution_literal(arena, type, type_maximum(type))),
                 true);
  }
  const char *nan = execution_literal(arena, type_float(32), floating_nan(32));
  assert_value(program, arena_format(arena, "%s != %s", nan, nan), true);
  assert_string_equal(execution_literal(arena, type_float(32), floating_parse("3", 32)), "3.0f");
  program_free(program);
}

static void refuses_what_it_cannot_read(void **state) {
  (void)state;
  static const char *const texts[] = {"",        "1 +",      "(1", "x == 1", "f(1)",  "1 ? 2",
                                      "1.0 % 2", "\\result", "'",  "'\\",    "1 = 1", "~1.5"};
  Program *program = program_create(64);
  for (size_t row = 0; row < ARRAY_LENGTH(texts); row++) {
    assert_null(read_text(program, texts[row]));
  }
  char deep[100000] = {0};
  memset(deep, '(', sizeof deep - 1);
  assert_null(read_text(program, deep));
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(agrees_with_the_compiler),
      cmocka_unit_test(reads_the_literals_that_witnesses_hold),
      cmocka_unit_test(refuses_what_it_cannot_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
