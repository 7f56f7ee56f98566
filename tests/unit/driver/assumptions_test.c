// A proof whose examination is cut short claims no more than is known.
#include "unit.h"

#include "driver/assumptions/assumptions.h"
#include "ir/text/text.h"

static const char PROGRAM[] = "ctrbmc-goto 1\nfunction main()\n local x: i32\n local y: i32\n"
                              " x = input\n assume x < 100\n y = x + 1\n y = x * 2\n"
                              " assert x != 100\n halt\nend\n";

static void expect_wrapping(const Run *run, size_t count) {
  PremiseList premises = assumptions_list(run);
  assert_int_equal(premises.count, count);
  assert_string_equal(premises.items[0].subject, "*");
  VECTOR_FREE(&premises);
}

static void all_operations_are_listed_until_some_are_cleared(void **state) {
  (void)state;
  Program *program = text_read_program("case.goto", PROGRAM, &(Diagnostics){.stream = stderr});
  assert_non_null(program);
  Run run = {.lock = PTHREAD_MUTEX_INITIALIZER, .checked = program, .compact = program};
  expect_wrapping(&run, 2);
  assert_int_equal(run.vacuity.status, VACUITY_UNKNOWN);

  assumptions_examine(&run, run.compact);
  expect_wrapping(&run, 1);
  assert_int_equal(run.vacuity.status, VACUITY_REFUTED);

  free(run.wrapping->items);
  arena_free(&run.arena);
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(all_operations_are_listed_until_some_are_cleared),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
