// Property files: what is understood, what is declined, and what is malformed.
#include "unit.h"

#include "driver/input/property_file.h"
#include "support/vector.h"

#include <string.h>

static Specification parse(Arena *arena, const char *text) {
  Specification specification;
  Diagnostics diagnostics = {0};
  assert_true(property_file_parse("p.prp", text, arena, &specification, &diagnostics));
  return specification;
}

static void takes_both_names_from_the_text(void **state) {
  (void)state;
  Arena arena = {0};
  Specification specification = parse(&arena, "\nCHECK(init(start()),LTL(G!call(panic())))\n\n");
  assert_int_equal(specification.formulas, FORMULA_UNREACH_CALL);
  assert_null(specification.unsupported);
  assert_string_equal(task_formula_line(&arena, &specification, FORMULA_UNREACH_CALL),
                      "CHECK( init(start()), LTL(G ! call(panic())) )");
  arena_free(&arena);
}

static void reads_back_each_formula(void **state) {
  (void)state;
  Arena arena = {0};
  Specification names = {.entry = "main", .error_function = "reach_error"};
  const char *all = "";
  for (unsigned formula = 1; formula <= FORMULA_VALID_MEMCLEANUP; formula <<= 1) {
    const char *line = task_formula_line(&arena, &names, (Formula)formula);
    assert_int_equal(parse(&arena, line).formulas, formula);
    all = arena_format(&arena, "%s%s\n", all, line);
  }
  assert_int_equal(parse(&arena, all).formulas, 2 * FORMULA_VALID_MEMCLEANUP - 1);
  arena_free(&arena);
}

static void declines_other_formulas_by_name(void **state) {
  (void)state;
  static const char *const formulas[] = {"F end", "G ! data-race", "G ! label(ERROR)",
                                         "G ! overflow-of-floats", "G valid-free && F end"};
  Arena arena = {0};
  for (size_t row = 0; row < ARRAY_LENGTH(formulas); row++) {
    const char *text = arena_format(&arena, "CHECK( init(main()), LTL(%s) )\n", formulas[row]);
    assert_string_equal(parse(&arena, text).unsupported, formulas[row]);
  }
  arena_free(&arena);
}

static void refuses_every_truncation(void **state) {
  (void)state;
  const char *text = "CHECK( init(main()), LTL(G ! call(reach_error())) )";
  Arena arena = {0};
  for (size_t length = 0; length < strlen(text); length++) {
    Specification specification;
    Diagnostics diagnostics = {0};
    assert_false(property_file_parse("p.prp", arena_substring(&arena, text, length), &arena,
                                     &specification, &diagnostics));
    assert_non_null(strstr(diagnostics.first_error, "p.prp:1:"));
  }
  arena_free(&arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(takes_both_names_from_the_text),
      cmocka_unit_test(reads_back_each_formula),
      cmocka_unit_test(declines_other_formulas_by_name),
      cmocka_unit_test(refuses_every_truncation),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
