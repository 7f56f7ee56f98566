// Which property a concrete run of a checked program violates.
#include "interpreter/replay.h"
#include "ir/checks.h"
#include "ir/text/text.h"
#include "ir/validate.h"
#include "unit.h"

static const char PRELUDE[] =
    "ctrbmc-goto 1\n"
    "global x: i32\nglobal least: i32\ninitially -2147483648\n"
    "global p: ptr\nglobal a: memory 8\nglobal text: memory 2 {read_only}\n"
    "function one(v: u32): u32\nreturn 1\nend\n"
    "function error()\nend\n"
    "function model() {library}\nx = least - 1\nend\n"
    "function main()\n";

// `expected` is the name of a kind of property, "unsupported" or "safe".
static void expect_with(unsigned disabled_kinds, const char *body, const char *expected) {
  Arena arena = {0};
  Diagnostics diagnostics = {.stream = stderr};
  Program *program =
      text_read_program("t", arena_format(&arena, "%s%s\nend\n", PRELUDE, body), &diagnostics);
  assert_non_null(program);
  CheckOptions options = {.error_functions = (const char *const[]){"error"},
                          .error_function_count = 1};
  for (unsigned kind = 0; kind < PROPERTY_KIND_COUNT; kind++) {
    options.enabled[kind] = !(disabled_kinds >> kind & 1U);
  }
  checks_instrument(program, &options);
  assert_true(validate_program(program, &diagnostics));
  ReplayResult result = replay_run(program, &(Choices){0}, NULL, NULL, (Deadline){0});
  assert_string_equal(result.end == REPLAY_VIOLATED
                          ? property_kind_name(program->properties.items[result.property].kind)
                      : result.end == REPLAY_FINISHED ? "safe"
                                                      : "unsupported",
                      expected);
  program_free(program);
  arena_free(&arena);
}

static void expect(const char *body, const char *expected) {
  expect_with(0, body, expected);
}

static void arithmetic_is_checked(void **state) {
  (void)state;
  expect("x = 1 / x", "division-by-zero");
  expect("x = -least", "overflow");
  expect("x = least - 1", "overflow");
  expect("x = least * 2", "overflow");
  expect("x = least + least", "overflow");
  expect("x = least % -1", "overflow");
  expect("x = (x + 1) << 31", "overflow");
  expect("x = (x + 1) << 30", "safe");
  expect("x = x >> 32", "shift");
  expect("x = x >> -1", "shift");
  expect("x = i32(u32(least) * 2)", "safe");
  expect("call model()", "safe");
}

static void only_evaluated_operands_are_checked(void **state) {
  (void)state;
  expect("assume x != 0 && 1 / x > 0", "safe");
  expect("assume x == 0 || 1 / x > 0", "safe");
  expect("x = p == null ? 0 : i32[p]", "safe");
  expect("x = p == null ? i32[p] : 0", "dereference");
}

static void accesses_are_checked(void **state) {
  (void)state;
  expect("i32[&a + 4] = 1", "safe");
  expect("i32[&a + 5] = 1", "dereference");
  expect("x = i32[&a + u64(x - 1)]", "dereference");
  expect("u8[&text] = 1", "dereference");
  expect("copy &a, &text, 3", "dereference");
  expect("fill p, 0, 0", "safe");
  expect("free &a", "free");
  expect("p = allocate 4\nfree p\nx = i32[p]", "dereference");
}

static void calls_are_resolved(void **state) {
  (void)state;
  expect("p = &one()\nx = call [p](5)\nassert x != 1", "assertion");
  expect("p = &error()\ncall [p]()", "error-call");
  expect("p = &one()\ncall [p]()", "unsupported");
  expect("p = &a\ncall [p]()", "dereference");
  expect_with(1U << PROPERTY_DEREFERENCE, "call [p]()", "unsupported");
}

static void leaks_are_checked_at_every_end(void **state) {
  (void)state;
  expect("p = allocate 4\nfree p", "safe");
  expect("p = allocate 4", "memory-cleanup");
  expect("p = allocate 4\np = null\nhalt", "memory-leak");
  expect_with(1U << PROPERTY_ASSERTION, "p = allocate 4\np = null\nassert x == 1", "memory-leak");
}

static void unchecked_traps_end_the_run(void **state) {
  (void)state;
  expect_with(1U << PROPERTY_DIVISION_BY_ZERO, "x = 1 / x\ncall error()", "safe");
  expect_with(1U << PROPERTY_ASSERTION, "assert x == 1\ncall error()", "safe");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(arithmetic_is_checked),
      cmocka_unit_test(only_evaluated_operands_are_checked),
      cmocka_unit_test(accesses_are_checked),
      cmocka_unit_test(calls_are_resolved),
      cmocka_unit_test(leaks_are_checked_at_every_end),
      cmocka_unit_test(unchecked_traps_end_the_run),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
