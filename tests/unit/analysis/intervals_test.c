// The forward analysis on whole programs.
#include "unit.h"

#include "analysis/intervals/conditions.h"
#include "analysis/intervals/prune.h"
#include "analysis/monotonicity.h"
#include "ir/text/text.h"
#include "ir/validate.h"
#include "programs.h"

typedef struct Fixture {
  Arena arena;
  Program *program;
  const Function *main;
  Effects *effects;
  Intervals *intervals;
} Fixture;

// `body` is that of main, which has the locals x, y, c and f.
static Fixture analyse(const char *functions, const char *body) {
  Fixture fixture = {0};
  fixture.program = programs_read(arena_format(&fixture.arena,
                                               "%s\nfunction main()\n local x: i32\n local y: i32\n"
                                               " local c: bool\n local f: f32\n%s\n halt\nend\n",
                                               functions, body));
  fixture.main = programs_function(fixture.program, "main");
  fixture.effects = effects_compute(fixture.program);
  fixture.intervals = intervals_compute(fixture.program, fixture.effects, &(IntervalOptions){0});
  assert_non_null(fixture.intervals);
  return fixture;
}

static void release(Fixture *fixture) {
  intervals_free(fixture->intervals);
  effects_free(fixture->effects);
  program_free(fixture->program);
  arena_free(&fixture->arena);
}

static const IntervalState *first_head(const Fixture *fixture) {
  const Function *main = fixture->main;
  return intervals_at_block(fixture->intervals, main,
                            main->blocks.items[main->loops.items[0].head]);
}

static void check_head(Fixture *fixture, const char *name, const char *expected) {
  Interval value = state_value(first_head(fixture), programs_variable(fixture->program, name));
  assert_string_equal(interval_format(&fixture->arena, value), expected);
}

static bool is_safe(const char *functions, const char *body) {
  Fixture fixture = analyse(functions, body);
  bool result = intervals_are_safe(fixture.intervals);
  release(&fixture);
  return result;
}

static const char TRIANGLE[] = "x = 1\n y = 0\n"
                               "head:\n c = input\n if y < 500 && c goto body else done\n"
                               "body:\n x = x + y\n y = y + 1\n goto head\n"
                               "done:";

static void widening_stops_at_a_threshold(void **state) {
  (void)state;
  Fixture fixture = analyse("", "x = 0\n head:\n x = x + 4\n if x != 100 goto head");
  check_head(&fixture, "x", "[0, 96] step 4");
  release(&fixture);
}

static void narrowing_recovers_a_bound(void **state) {
  (void)state;
  Fixture fixture = analyse("", "y = input\n assume y <= 70\n x = 0\n"
                                "head:\n if x >= y goto done\n x = x + 1\n goto head\n done:");
  check_head(&fixture, "x", "[0, 70]");
  release(&fixture);
}

static void a_growing_value_may_wrap(void **state) {
  (void)state;
  assert_false(is_safe("", "x = 0\n head:\n assert x >= 0\n x = x + 1\n goto head"));
  assert_true(is_safe("", "x = 1\n head:\n assert x != 0\n x = x + 2\n goto head"));
  assert_false(is_safe("", "x = 1\n head:\n assert x != 0\n x = x + 3\n goto head"));
}

static void a_side_entry_counts(void **state) {
  (void)state;
  assert_false(is_safe("", "x = 0\n c = input\n if c goto head\n x = -5\n goto inside\n"
                           "head:\n assert x >= 0\n if x > 9 goto done\n"
                           "inside:\n x = x + 1\n goto head\n done:"));
}

static void nan_fails_both_comparisons(void **state) {
  (void)state;
  assert_false(is_safe("", "f = input\n assume !(f < 0f32)\n assert f >= 0f32"));
  assert_true(is_safe("", "f = input\n assume f > 1f32\n assert float_add(0, f, f) > 2f32"));
}

static void calls_pass_values_and_globals(void **state) {
  (void)state;
  const char *functions = "global g: i32\n global kept: i32\n"
                          "function set(v: i32): i32\n g = v\n return v + 1\nend";
  assert_true(is_safe(functions, "kept = 7\n x = call set(3)\n assert x == 4 && g == 3\n"
                                 "kept = 8\n x = call set(5)\n assert x <= 6 && kept == 8"));
  assert_false(is_safe(functions, "x = call set(3)\n x = call set(5)\n assert g == 3"));
}

static void recursion_reaches_a_fixed_point(void **state) {
  (void)state;
  const char *functions = "function even(n: i32): i32\n if n > 0 goto more\n return 1\n"
                          "more:\n n = call odd(n - 1)\n return n\nend\n"
                          "function odd(m: i32): i32\n assert m >= 0\n if m > 0 goto more\n"
                          " return 0\nmore:\n m = call even(m - 1)\n return m\nend";
  assert_true(is_safe(functions, "x = call even(41)\n assert x == 0 || x == 1"));
  assert_false(is_safe(functions, "x = call even(40)\n assert x == 0"));
  assert_false(is_safe(functions, "x = call even(41)\n assert x == 1"));
}

static void a_recursive_result_stops_at_a_threshold(void **state) {
  (void)state;
  const char *functions = "function count(n: u32): i32\n local r: i32\n r = 0\n"
                          "if n == 0 goto done\n r = call count(n - 1)\n r = r + 1\n"
                          "if r <= 7 goto done\n r = 7\n done:\n return r\nend";
  assert_true(is_safe(functions, "x = input\n x = call count(u32(x))\n assert x <= 7"));
  assert_false(is_safe(functions, "x = input\n x = call count(u32(x))\n assert x <= 6"));
}

static void an_unsupported_construct_counts_if_reached(void **state) {
  (void)state;
  assert_true(is_safe("", "x = 1\n if x == 1 goto done\n unsupported {text \"asm\"}\n done:"));
  assert_false(is_safe("", "x = input\n if x == 1 goto done\n unsupported {text \"asm\"}\n done:"));
}

static void a_small_budget_gives_up(void **state) {
  (void)state;
  Fixture fixture = analyse("", TRIANGLE);
  assert_null(intervals_compute(fixture.program, fixture.effects, &(IntervalOptions){.budget = 5}));
  release(&fixture);
}

static void trip_counts_rule_out_wrapping(void **state) {
  (void)state;
  Fixture fixture = analyse("", TRIANGLE);
  const Variable *x = programs_variable(fixture.program, "x");
  VariableStepList *steps = monotonicity_steps(fixture.intervals, fixture.main);
  assert_int_equal(step_direction(step_find(steps, x)), DIRECTION_UNKNOWN);
  assert_int_equal(monotonicity_trip_count(steps, first_head(&fixture)), 500);
  LinearList relations = {0};
  monotonicity_add_relations(steps, &relations, SIZE_MAX);
  monotonicity_free(steps, fixture.main);
  assert_int_equal(relations.count, 1);
  assert_string_equal(linear_format(&fixture.arena, relations.items), "x - 499 * y");

  intervals_free(fixture.intervals);
  fixture.intervals = intervals_compute(fixture.program, fixture.effects,
                                        &(IntervalOptions){.relations = &relations});
  check_head(&fixture, "x", "[1, 249501]");
  steps = monotonicity_steps(fixture.intervals, fixture.main);
  assert_int_equal(step_direction(step_find(steps, x)), DIRECTION_RISING);
  monotonicity_free(steps, fixture.main);
  release(&fixture);
  VECTOR_FREE(&relations);
}

static void bounds_become_invariants(void **state) {
  (void)state;
  Fixture fixture = analyse("", TRIANGLE);
  InvariantList invariants = {0};
  conditions_add_invariants(&fixture.arena, fixture.intervals, true, &invariants);
  assert_int_equal(invariants.count, 2);
  assert_string_equal(text_expression_as_c(&fixture.arena, invariants.items[1].condition, 64),
                      "y <= 500");
  VECTOR_FREE(&invariants);
  release(&fixture);
}

static void pruning_keeps_what_may_fail(void **state) {
  (void)state;
  Fixture fixture = analyse("", "x = input\n assume x > 5\n assert x > 0\n assert x > 6\n"
                                "if x > 2 goto done\n head:\n goto head\n done:");
  Program *pruned = prune_program(fixture.intervals);
  assert_true(validate_program(pruned, &(Diagnostics){.stream = stderr}));
  const InstructionList *first = &pruned->entry->blocks.items[0]->instructions;
  assert_int_equal(first->count, 3);
  assert_int_equal(first->items[2].property, 1);
  assert_int_equal(pruned->entry->loops.count, 0);
  program_free(pruned);
  fixture.program->tracks_leaks = true;
  assert_null(prune_program(fixture.intervals));
  release(&fixture);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(widening_stops_at_a_threshold),
      cmocka_unit_test(narrowing_recovers_a_bound),
      cmocka_unit_test(a_growing_value_may_wrap),
      cmocka_unit_test(a_side_entry_counts),
      cmocka_unit_test(nan_fails_both_comparisons),
      cmocka_unit_test(calls_pass_values_and_globals),
      cmocka_unit_test(recursion_reaches_a_fixed_point),
      cmocka_unit_test(a_recursive_result_stops_at_a_threshold),
      cmocka_unit_test(an_unsupported_construct_counts_if_reached),
      cmocka_unit_test(a_small_budget_gives_up),
      cmocka_unit_test(trip_counts_rule_out_wrapping),
      cmocka_unit_test(bounds_become_invariants),
      cmocka_unit_test(pruning_keeps_what_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
