// What lowering records as the premises of a function.
#include "snippet.h"
#include "unit.h"

// All premises, as "function:kind:subject ".
static void assert_premises(const char *text, const char *expected) {
  Program *program = snippet_read(text, &(Diagnostics){.stream = stderr});
  assert_non_null(program);
  const char *found = "";
  VECTOR_EACH(function, &program->functions) {
    VECTOR_EACH(premise, &(*function)->premises) {
      assert_int_equal(premise->location.line, 1);
      found = arena_format(&program->arena, "%s%s:%s:%s ", found, (*function)->name,
                           premise_info(premise->kind)->name, premise->subject);
    }
  }
  assert_string_equal(found, expected);
  program_free(program);
}

static void test_a_closed_program_has_none(void **state) {
  (void)state;
  assert_premises("extern int a[4]; volatile int out; void reach_error(void);"
                  "int main() { volatile int i = nondet_int(), b[2]; out = b[i] + a[i];"
                  "if (!__builtin_alloca(1)) reach_error(); }",
                  "");
}

static void test_volatile_reads(void **state) {
  (void)state;
  assert_premises("volatile int v; int main() { v++; return v + v; }", "main:volatile:v ");
  assert_premises("int main() { volatile int b[2], *p = &b[1]; return b[0] + *p; }",
                  "main:volatile:b[0] main:volatile:*p ");
  assert_premises("struct { volatile int v; } s, t; int main() { t = s; }", "main:volatile:s ");
}

static void test_allocations(void **state) {
  (void)state;
  assert_premises("int main() { calloc(1, 2); calloc(3, 4); }", "main:allocation:calloc ");
}

static void test_extern_lengths(void **state) {
  (void)state;
  assert_premises("extern int a[]; int main() { return a[1]; }", "main:extern-length:a ");
  assert_premises("extern int a[], *p = a; int main() { return *p; }",
                  "__ctrbmc_start:extern-length:a ");
  assert_premises("extern int a[]; int main() { return a[1]; } int a[2];", "");
}

static void test_functions_without_a_body(void **state) {
  (void)state;
  assert_premises("int f(void); int main() { return f(); }", "f:undefined-function:f ");
}

static void test_choices_that_we_made(void **state) {
  (void)state;
  assert_premises("extern int w __attribute__((weak)); int main() { return !&w; }",
                  "main:weak-symbol:w ");
  assert_premises("int main() { int a[nondet_long()], b[nondet_int()]; }",
                  "main:variable-length:a ");
  assert_premises("int *p; int f() { return !p++; } int main() { p[f()] += 1; }",
                  "main:operand-order:p[f()] ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_a_closed_program_has_none),
      cmocka_unit_test(test_volatile_reads),
      cmocka_unit_test(test_allocations),
      cmocka_unit_test(test_extern_lengths),
      cmocka_unit_test(test_functions_without_a_body),
      cmocka_unit_test(test_choices_that_we_made),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
