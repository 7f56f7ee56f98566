// The prover keeps true guesses, drops false ones, and does not prove unsafe programs.
#include "symex/invariants.h"

#include "programs.h"
#include "unit.h"

#include <string.h>

// The ASSUMEs that are marked as cuts, which no execution reaches, are the guesses for loop 0.
// `expected` has a '+' or a '-' for each guess, then for the properties.
static void expect(const char *text, uint32_t depth, const char *expected) {
  Program *program = programs_read(text);
  const Function *function = program->entry;
  InvariantList guesses = {0};
  VECTOR_EACH(block, &function->blocks) {
    VECTOR_EACH(instruction, &(*block)->instructions) {
      if (instruction->is_cut) {
        VECTOR_PUSH(&guesses,
                    (Invariant){.function = function, .condition = instruction->operands[0]});
      }
    }
  }
  bool is_safe = invariants_prove(program, &guesses, &(ProofOptions){.depth = depth});
  char found[16] = {0};
  for (size_t i = 0; i < guesses.count; i++) {
    found[i] = guesses.items[i].is_proved ? '+' : '-';
  }
  found[strlen(found)] = is_safe ? '+' : '-';
  assert_string_equal(found, expected);
  VECTOR_FREE(&guesses);
  program_free(program);
}

// A loop that runs any number of times.
static void expect_of_loop(const char *start, const char *body, const char *property,
                           const char *guesses, uint32_t depth, const char *expected) {
  Arena arena = {0};
  expect(arena_format(&arena,
                      "global a: memory 4000 of u32 {align 4}\n"
                      "global b: memory 8 of u32 {align 4}\n"
                      "function main()\n"
                      "  local x: u32\n  local y: u32\n  local p: ptr\n  local more: bool\n"
                      "  x = 0\n  y = 0\n  p = &b\n%s\n"
                      "head:\n  more = input\n  if !more goto done\n%s\n  goto head\n"
                      "done:\n  assert %s\n  if true goto last\n%s\nlast:\n  halt\nend\n",
                      start, body, property, guesses),
         depth, expected);
  arena_free(&arena);
}

static void guesses_stand_or_fall_together(void **state) {
  (void)state;
  expect_of_loop("", "x = x + 2\ny = y + 1", "x == 2 * y",
                 "assume x == 2 * y {cut}\nassume y < 100 {cut}\nassume x < 200 {cut}", 0, "+--+");
}

static void a_guess_must_hold_on_entry(void **state) {
  (void)state;
  expect_of_loop("x = 1", "x = x + 2", "(x & 1) == 0", "assume (x & 1) == 0 {cut}", 0, "--");
}

static void a_guess_cannot_lean_on_a_dead_variable(void **state) {
  (void)state;
  expect_of_loop("", "y = y + 1\nx = y", "y < 2", "x = 7\nassume x == y {cut}\nassume y < 2 {cut}",
                 0, "+--");
}

static void a_deeper_step_proves_more(void **state) {
  (void)state;
  const char *swap = "assert x == 0\nu32[&b] = x\nx = y\ny = u32[&b]";
  expect_of_loop("", swap, "true", "", 0, "-");
  expect_of_loop("", swap, "true", "", 2, "+");
}

static void the_first_iterations_are_checked_not_assumed(void **state) {
  (void)state;
  expect_of_loop("", "assert x != 0\nx = 1", "true", "", 2, "-");
}

static void memory_that_is_written_is_forgotten_and_the_rest_is_kept(void **state) {
  (void)state;
  const char *body = "u32[p] = u32[p] + 1";
  expect_of_loop("", body, "u32[&b] < 5", "", 1, "-");
  expect_of_loop("", body, "u32[&b + 4] == 0", "", 0, "+");
  expect_of_loop("", "u32[&a + u64(x % 1000) * 4] = 1\nx = x + 1", "u32[&a + 3000] == 0", "", 1,
                 "-");
}

static void a_pointer_may_reach_its_target_only_in_a_late_iteration(void **state) {
  (void)state;
  expect_of_loop("", "u32[p] = 1\np = x == 50 ? &a : p\nx = x + 1", "u32[&a] == 0", "", 1, "-");
}

static void an_object_from_an_earlier_iteration_is_not_the_new_one(void **state) {
  (void)state;
  expect_of_loop("", "assert u32[p] < 3\nx = u32[p]\np = allocate 4\nu32[p] = x + 1", "true", "", 0,
                 "-");
}

static void a_side_entry_counts(void **state) {
  (void)state;
  expect_of_loop("more = input\nif more goto head\nx = 1\ngoto inside", "inside:\nx = x + 2",
                 "(x & 1) == 0", "assume (x & 1) == 0 {cut}", 0, "--");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(guesses_stand_or_fall_together),
      cmocka_unit_test(a_guess_must_hold_on_entry),
      cmocka_unit_test(a_guess_cannot_lean_on_a_dead_variable),
      cmocka_unit_test(a_deeper_step_proves_more),
      cmocka_unit_test(the_first_iterations_are_checked_not_assumed),
      cmocka_unit_test(memory_that_is_written_is_forgotten_and_the_rest_is_kept),
      cmocka_unit_test(a_pointer_may_reach_its_target_only_in_a_late_iteration),
      cmocka_unit_test(an_object_from_an_earlier_iteration_is_not_the_new_one),
      cmocka_unit_test(a_side_entry_counts),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
