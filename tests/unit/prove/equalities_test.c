// Sampled runs suggest the equalities that hold, and refute guesses that do not.
#include "ir/text/text.h"
#include "prove/guess/equalities.h"
#include "unit.h"

#include <string.h>

static Program *read_program(const char *text) {
  Diagnostics diagnostics = {.stream = stderr};
  Program *program = text_read_program("test.goto", text, &diagnostics);
  assert_non_null(program);
  return program;
}

static void expect_conditions(const InvariantList *guesses, const char *expected) {
  char *text = NULL;
  size_t length = 0;
  FILE *stream = open_memstream(&text, &length);
  VECTOR_EACH(guess, guesses) {
    text_write_expression(stream, guess->condition);
    fputs("; ", stream);
  }
  fclose(stream);
  assert_string_equal(text, expected);
  free(text);
}

static void expect_guesses(const char *text, const char *expected) {
  Program *program = read_program(text);
  Effects *effects = effects_compute(program);
  InvariantList guesses = {0};
  equalities_guess(program, effects, (Deadline){0}, &program->arena, &guesses);
  expect_conditions(&guesses, expected);
  equalities_filter(program, (Deadline){0}, &guesses);
  expect_conditions(&guesses, expected);
  VECTOR_FREE(&guesses);
  effects_free(effects);
  program_free(program);
}

static void test_linear_behind_an_assumption(void **state) {
  (void)state;
  expect_guesses(
      "ctrbmc-goto 1\nfunction main()\nlocal x: u32\nlocal y: u32\nlocal n: u32\n"
      "x = input\nn = input\nassume x == n + 1000\ny = 3\n"
      "head:\nx = x - 1\ny = y + 4\nif x > n goto head\ndone:\nassert y > 0\nhalt\nend\n",
      "y + x * 4 == n * 4 + 4003; (y & 3) == 3; ");
}

static void test_sum_of_squares(void **state) {
  (void)state;
  expect_guesses("ctrbmc-goto 1\nfunction main()\nlocal sum: u64\nlocal i: u64\nlocal n: u64\n"
                 "n = input\nsum = 0\ni = 0\nhead:\ni = i + 1\nsum = sum + i * i\n"
                 "if i < n goto head\ndone:\nassert sum > 0\nhalt\nend\n",
                 "i * i * i * 2 + i * i * 3 + i == sum * 6; ");
}

static void test_recursion(void **state) {
  (void)state;
  expect_guesses(
      "ctrbmc-goto 1\nfunction add(m: u32, n: u32): u32\nlocal r: u32\n"
      "if n == 0 goto base\nmore:\nr = call add(m, n - 1)\nreturn r + 2\nbase:\nreturn m\nend\n"
      "function main()\nlocal a: u32\nlocal b: u32\na = input\nb = input\n"
      "a = call add(a, b)\nhalt\nend\n",
      "m == at_entry(n) * 2 + at_entry(m); ");
}

static void test_filter_keeps_what_is_true_or_proved(void **state) {
  (void)state;
  Program *program = read_program("ctrbmc-goto 1\nfunction main()\nlocal x: u8\nlocal n: u8\n"
                                  "x = input\nassume x < 100\nn = 0\nhead:\nx = x + 1\nn = n + 1\n"
                                  "if n < 50 goto head\ndone:\nhalt\nend\n");
  Arena *arena = &program->arena;
  const Expression *x = expression_variable(arena, program->entry->locals.items[0]);
  const Expression *entry = expression_new(arena, OPERATOR_AT_ENTRY, x->type, &x);
  const Expression *conditions[] = {
      expression_binary(arena, OPERATOR_EQUAL, entry, x),
      expression_binary(arena, OPERATOR_LESS_EQUAL, entry, x),
      expression_binary(arena, OPERATOR_LESS, x, expression_constant(arena, x->type, 110)),
      expression_binary(arena, OPERATOR_LESS, x, expression_constant(arena, x->type, 149)),
      expression_bool(arena, false)};
  InvariantList guesses = {0};
  for (size_t index = 0; index < ARRAY_LENGTH(conditions); index++) {
    VECTOR_PUSH(&guesses, (Invariant){.function = program->entry, .condition = conditions[index]});
  }
  VECTOR_LAST(&guesses).is_proved = true;
  equalities_filter(program, (Deadline){0}, &guesses);
  assert_int_equal(guesses.count, 3);
  assert_ptr_equal(guesses.items[0].condition, conditions[1]);
  assert_ptr_equal(guesses.items[1].condition, conditions[3]);
  VECTOR_FREE(&guesses);
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_linear_behind_an_assumption),
      cmocka_unit_test(test_sum_of_squares),
      cmocka_unit_test(test_recursion),
      cmocka_unit_test(test_filter_keeps_what_is_true_or_proved),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
