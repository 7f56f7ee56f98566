// The search in S_out: what it finds is a real violation, and it looks nowhere else.
#include "unit.h"

#include "contract/outside.h"
#include "interpreter/replay.h"
#include "ir/text/text.h"
#include "symex/bmc.h"

typedef enum Outcome {
  OUTCOME_NO_OUTSIDE,
  OUTCOME_NOTHING_FOUND,
  OUTCOME_VIOLATION,
} Outcome;

// x lies in [0, 20] and y in [0, 100].
static Outcome search_outside(const char *lines) {
  Arena arena = {0};
  const char *text = arena_format(&arena,
                                  "ctrbmc-goto 1\nfunction main()\n local x: u32\n local y: u32\n"
                                  "x = input\n y = input\n assume x <= 20 && y <= 100\n"
                                  "%s\n halt\nend\n",
                                  lines);
  Program *program = text_read_program("case.goto", text, &(Diagnostics){.stream = stderr});
  assert_non_null(program);
  Effects *effects = effects_compute(program);
  Intervals *intervals = intervals_compute(program, effects, &(IntervalOptions){0});
  Program *outside = outside_program(intervals);

  Outcome outcome = OUTCOME_NO_OUTSIDE;
  if (outside) {
    Bmc *bmc = bmc_create(outside, SOLVER_CADICAL);
    BmcResult result = bmc_check(bmc, &(Bounds){.k = 1}, (Deadline){0});
    outcome = result.status == BMC_VIOLATED ? OUTCOME_VIOLATION : OUTCOME_NOTHING_FOUND;
    if (outcome == OUTCOME_VIOLATION) {
      assert_int_equal(replay_run(program, &result.choices, NULL, NULL, (Deadline){0}).end,
                       REPLAY_VIOLATED);
    }
    choices_free(&result.choices);
    bmc_free(bmc);
  }
  program_free(outside);
  intervals_free(intervals);
  effects_free(effects);
  program_free(program);
  arena_free(&arena);
  return outcome;
}

static void a_state_in_s_out_violates_the_real_check(void **state) {
  (void)state;
  assert_int_equal(search_outside("assert x >= y"), OUTCOME_VIOLATION);
}

static void s_out_may_be_out_of_reach(void **state) {
  (void)state;
  assert_int_equal(search_outside("assume (x ^ y) == 0\n assert x >= y"), OUTCOME_NOTHING_FOUND);
}

static void a_failure_in_the_boundary_is_left_to_the_full_search(void **state) {
  (void)state;
  assert_int_equal(search_outside("assert x + y != 50"), OUTCOME_NO_OUTSIDE);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_state_in_s_out_violates_the_real_check),
      cmocka_unit_test(s_out_may_be_out_of_reach),
      cmocka_unit_test(a_failure_in_the_boundary_is_left_to_the_full_search),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
