// Bounds, obstacles and counterexamples of bounded model checking.
#include "symex/bmc.h"

#include "interpreter/replay.h"
#include "programs.h"
#include "unit.h"

static const char COUNT_TO_FIVE[] = "function main()\n"
                                    "  local i: i32\n"
                                    "  i = 0\n"
                                    "head:\n"
                                    "  if 5 <= i goto done\n"
                                    "  i = i + 1\n"
                                    "  goto head\n"
                                    "done:\n"
                                    "  assert i == 5\n"
                                    "  halt\n"
                                    "end\n";

// A violation must replay, unless it is flagged as a mere candidate.
static BmcResult check(const char *text, Bounds bounds) {
  Program *program = programs_read(text);
  Bmc *bmc = bmc_create(program, SOLVER_CADICAL);
  BmcResult result = bmc_check(bmc, &bounds, (Deadline){0});
  if (result.status == BMC_VIOLATED && !result.is_candidate) {
    assert_int_equal(replay_run(program, &result.choices, NULL, NULL, (Deadline){0}).end,
                     REPLAY_VIOLATED);
  }
  choices_free(&result.choices);
  bmc_free(bmc);
  program_free(program);
  return result;
}

static void five_iterations_need_a_bound_of_six(void **state) {
  (void)state;
  assert_int_equal(check(COUNT_TO_FIVE, (Bounds){.k = 5}).status, BMC_INCOMPLETE);
  assert_int_equal(check(COUNT_TO_FIVE, (Bounds){.k = 6}).status, BMC_SAFE);
}

static void iterations_without_a_choice_are_free_while_the_fuel_lasts(void **state) {
  (void)state;
  assert_int_equal(check(COUNT_TO_FIVE, (Bounds){.k = 1, .fuel = 1000}).status, BMC_SAFE);
  BmcResult starved = check(COUNT_TO_FIVE, (Bounds){.k = 1, .fuel = 8});
  assert_int_equal(starved.status, BMC_INCOMPLETE);
  assert_true(starved.ran_out_of_fuel);
}

static void one_loop_can_have_a_bound_of_its_own(void **state) {
  (void)state;
  LoopBound bound = {"main.0", 6};
  Bounds bounds = {.k = 1, .exceptions = &bound, .exception_count = 1};
  assert_int_equal(check(COUNT_TO_FIVE, bounds).status, BMC_SAFE);
}

static void an_unsupported_construct_matters_only_if_it_can_be_reached(void **state) {
  (void)state;
  const char *format = "function main()\n"
                       "  local x: u8\n"
                       "  x = input\n"
                       "  if x * x != %d goto done\n"
                       "  unsupported {text \"threads\"}\n"
                       "done:\n"
                       "  halt\n"
                       "end\n";
  Arena arena = {0};
  assert_int_equal(check(arena_format(&arena, format, 2), (Bounds){.k = 1}).status, BMC_SAFE);
  assert_int_equal(check(arena_format(&arena, format, 9), (Bounds){.k = 1}).status,
                   BMC_UNSUPPORTED);
  arena_free(&arena);
}

static void uninitialised_memory_and_addresses_replay(void **state) {
  (void)state;
  BmcResult result = check("function main()\n"
                           "  local a: memory 4000 of i32 {align 4}\n"
                           "  local i: u64\n"
                           "  declare a\n"
                           "  i = input\n"
                           "  assume i < 1000\n"
                           "  assert i32[&a + i * 4] != i32(i) + 7 || (u64(&a) & 64) == 0\n"
                           "  halt\n"
                           "end\n",
                           (Bounds){.k = 1});
  assert_int_equal(result.status, BMC_VIOLATED);
  assert_false(result.is_candidate);
}

static void a_violation_that_needs_an_invalid_access_is_only_a_candidate(void **state) {
  (void)state;
  BmcResult result = check("function main()\n"
                           "  local a: memory 8 of i32 {align 4}\n"
                           "  local i: u64\n"
                           "  declare a\n"
                           "  i = input\n"
                           "  i32[&a + i] = 1\n"
                           "  assert i < 8\n"
                           "  halt\n"
                           "end\n",
                           (Bounds){.k = 1});
  assert_int_equal(result.status, BMC_VIOLATED);
  assert_true(result.is_candidate);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(five_iterations_need_a_bound_of_six),
      cmocka_unit_test(iterations_without_a_choice_are_free_while_the_fuel_lasts),
      cmocka_unit_test(one_loop_can_have_a_bound_of_its_own),
      cmocka_unit_test(an_unsupported_construct_matters_only_if_it_can_be_reached),
      cmocka_unit_test(uninitialised_memory_and_addresses_replay),
      cmocka_unit_test(a_violation_that_needs_an_invalid_access_is_only_a_candidate),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
