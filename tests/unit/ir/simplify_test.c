// The shapes that later stages count on the simplifier to produce, and those it must leave alone.
#include "ir/simplify/simplify.h"
#include "ir/text/text.h"
#include "unit.h"

#include <string.h>

// Each pattern must occur in the simplified program, or must not if it starts with '!'.
static void expect(const char *body, const char *const *patterns) {
  Arena arena = {0};
  Diagnostics diagnostics = {.stream = stderr};
  Program *program =
      text_read_program("t", arena_format(&arena, "ctrbmc-goto 1\n%s", body), &diagnostics);
  assert_non_null(program);
  VECTOR_EACH(property, &program->properties) {
    property->description = NULL;
  }
  simplify_program(program, true);
  char *text;
  size_t length;
  FILE *stream = open_memstream(&text, &length);
  text_write_program(stream, program);
  fclose(stream);
  for (; *patterns; patterns++) {
    bool is_forbidden = **patterns == '!';
    if ((strstr(text, *patterns + is_forbidden) == NULL) != is_forbidden) {
      fail_msg("expected \"%s\" of:\n%s", *patterns, text);
    }
  }
  free(text);
  program_free(program);
  arena_free(&arena);
}

#define EXPECT(body, ...) expect(body, (const char *const[]){__VA_ARGS__, NULL})

#define MAIN_WITH_INPUTS "function main()\n local x: i32\n local y: i32\n x = input\n y = input\n"

static void a_helper_becomes_one_assertion(void **state) {
  (void)state;
  EXPECT("function check(c: i32)\n if !(c != 0) goto bad\n return\n"
         "bad:\n assert false\n halt\nend\n" MAIN_WITH_INPUTS
         " call check(i32(x >= y))\n call check(i32(x != 7))\nend\n",
         "assert y <= x", "assert x != 7", "!call", "!goto b");
}

static void flags_through_branches_become_one_assertion(void **state) {
  (void)state;
  EXPECT(MAIN_WITH_INPUTS " local t: i32\n local c: i32\n if x >= y goto yes\n t = 0\n goto join\n"
                          "yes:\n t = 1\njoin:\n c = t\n if c == 0 goto bad\n return\n"
                          "bad:\n assert false\nend\n",
         "assert y <= x", "!goto b");
}

static void an_early_return_is_assumed_at_its_input(void **state) {
  (void)state;
  EXPECT(MAIN_WITH_INPUTS " if x > 5 goto out\n assert x < y\nout:\nend\n",
         "\"input\"}\n  assume x <= 5\n  y = input");
}

static void an_assumption_stays_behind_an_assertion(void **state) {
  (void)state;
  EXPECT(MAIN_WITH_INPUTS " assert x != 9\n assume x < 5\n assert y != 0\nend\n",
         "assert x != 9  {property 0}\n  assume x < 5");
}

static void fields_become_registers(void **state) {
  (void)state;
  EXPECT(MAIN_WITH_INPUTS " local s: memory 8\n local t: memory 8\n local p: ptr\n declare s\n"
                          " declare t\n p = &s\n i32[p] = x\n i32[p + 4] = y\n copy &t, &s, 8\n"
                          " assert i32[&t] < i32[&t + 4]\nend\n",
         "assert x < y", "!memory");
}

static void an_unwritten_field_still_reads_its_object(void **state) {
  (void)state;
  EXPECT("function main()\n local s: memory 8\n declare s\n i32[&s] = 1\n"
         " assert i32[&s] != i32[&s + 4]\nend\n",
         "declare s", "i32[&s + 4] != 1");
}

static void a_dangling_pointer_stays_checked(void **state) {
  (void)state;
  EXPECT("function leak(): ptr\n local s: memory 4\n declare s\n return &s\nend\n"
         "function main()\n local p: ptr\n p = call leak()\n assert readable(p, 4)\nend\n",
         "dead s", "assert readable(");
}

static void a_shared_site_keeps_its_unused_copy(void **state) {
  (void)state;
  EXPECT("function get(): i32\n local v: i32\n v = input\n return v\nend\n"
         "function main()\n local x: i32\n call get()\n x = call get()\n assert x != 3\nend\n",
         "{site 0, text \"input\"}\n  x = input  {site 0");
}

static void a_value_is_not_carried_into_a_loop_that_changes_it(void **state) {
  (void)state;
  EXPECT(MAIN_WITH_INPUTS
         " local z: i32\n z = x\nhead:\n assert z <= x\n x = x + y\n goto head\nend\n",
         "assert z <= x");
}

static void linear_recursion_becomes_a_loop(void **state) {
  (void)state;
  EXPECT("function sum(n: i32): i32\n local r: i32\n if n > 0 goto more\n return 0\n"
         "more:\n r = call sum(n - 1)\n return r + n\nend\n" MAIN_WITH_INPUTS
         " y = call sum(x)\n assert y != 6\nend\n",
         "loop goto, name \"sum\"", "!call");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_helper_becomes_one_assertion),
      cmocka_unit_test(flags_through_branches_become_one_assertion),
      cmocka_unit_test(an_early_return_is_assumed_at_its_input),
      cmocka_unit_test(an_assumption_stays_behind_an_assertion),
      cmocka_unit_test(fields_become_registers),
      cmocka_unit_test(an_unwritten_field_still_reads_its_object),
      cmocka_unit_test(a_dangling_pointer_stays_checked),
      cmocka_unit_test(a_shared_site_keeps_its_unused_copy),
      cmocka_unit_test(a_value_is_not_carried_into_a_loop_that_changes_it),
      cmocka_unit_test(linear_recursion_becomes_a_loop),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
