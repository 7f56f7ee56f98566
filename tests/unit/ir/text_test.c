// The text form: what is printed reads back, old files stay readable, and bad ones are refused.
#include "ir/text/text.h"
#include "unit.h"

#include <string.h>

__attribute__((noinline)) static char *print_with(void (*write)(FILE *, const Program *),
                                                  const Program *program) {
  char *text = NULL;
  size_t length;
  FILE *stream = open_memstream(&text, &length);
  write(stream, program);
  fclose(stream);
  return text;
}

static Program *read_or_fail(const char *text) {
  Diagnostics diagnostics = {.stream = stderr};
  Program *program = text_read_program("test.goto", text, &diagnostics);
  assert_non_null(program);
  return program;
}

static char *read_stored(const char *path) {
  FILE *stream = fopen(path, "r");
  assert_non_null(stream);
  char *text = NULL;
  size_t capacity = 0;
  assert_true(getdelim(&text, &capacity, '\0', stream) > 0);
  fclose(stream);
  return text;
}

#define STORED(name) read_stored(TESTS_FOLDER "/unit/ir/data/" name)

static void remove_line(char *text, const char *line) {
  char *found = strstr(text, line);
  assert_non_null(found);
  memmove(found, found + strlen(line), strlen(found + strlen(line)) + 1);
}

// Version 1 is printed as version 2, with a premise for its stub and a mark for the others.
static void version_1_keeps_every_line(void **state) {
  (void)state;
  char *text = STORED("version1.goto");
  Program *program = read_or_fail(text);
  char *printed = print_with(text_write_program, program);
  remove_line(printed, "  premise \"undefined-function\"  {text \"helper\"}\n");
  remove_line(printed, "lacks_premises\n");
  assert_string_equal(strchr(printed, '\n'), strchr(text, '\n'));
  assert_string_equal(program->globals.items[2]->name, "caf\xc3\xa9 `");
  free(printed);
  program_free(program);
  free(text);
}

static void version_2_reads_back_unchanged(void **state) {
  (void)state;
  char *text = STORED("version2.goto");
  Program *program = read_or_fail(text);
  char *printed = print_with(text_write_program, program);
  assert_string_equal(printed, text);
  free(printed);
  program_free(program);
  free(text);
}

static void every_prefix_is_read_or_refused_with_a_location(void **state) {
  (void)state;
  char *text = STORED("version1.goto");
  for (size_t length = strlen(text); length-- > 0;) {
    text[length] = '\0';
    Diagnostics diagnostics = {0};
    Program *program = text_read_program("cut.goto", text, &diagnostics);
    assert_true(program || strncmp(diagnostics.first_error, "cut.goto:", strlen("cut.goto:")) == 0);
    program_free(program);
  }
  free(text);
}

static void shorthands_are_filled_in(void **state) {
  (void)state;
  Program *program = read_or_fail("ctrbmc-goto 1\n"
                                  "function main() // a comment\n"
                                  "  local x: u8\n"
                                  "  x = input\n"
                                  "again:\n"
                                  "  x = x + 1\n"
                                  "  if 200 > x goto again\n"
                                  "  assert x >= 200\n"
                                  "end");
  assert_int_equal(program->site_count, 1);
  assert_int_equal(program->properties.items[0].location.line, 8);
  assert_int_equal(program->entry->loops.count, 1);
  char *graph = print_with(text_write_graph, program);
  assert_non_null(strstr(graph, "if x < 200 goto b1 else b2"));
  assert_non_null(strstr(graph, "f0_b1 -> f0_b1 [label=\"true\", style=dashed]"));
  free(graph);
  program_free(program);
}

static void expect_refusal(const char *line, const char *message) {
  Arena arena = {0};
  Diagnostics diagnostics = {0};
  const char *text = arena_format(
      &arena, "ctrbmc-goto 1\nglobal x: i32\nfunction main()\nlocal y: i32\n%s\nend\n", line);
  assert_null(text_read_program("f", text, &diagnostics));
  if (!strstr(diagnostics.first_error, message)) {
    fail_msg("%s: %s", line, diagnostics.first_error);
  }
  arena_free(&arena);
}

static void mistakes_are_named(void **state) {
  (void)state;
  expect_refusal("x = z", "f:5:5: no variable is named z");
  expect_refusal("x = x + 1u8", "f:5:7: the types do not fit");
  expect_refusal("x = 2147483648", "does not fit in i32");
  expect_refusal("assume x", "must be a bool");
  expect_refusal("goto away", "f:5:6: no such label");
  expect_refusal("x = y", "before it is declared");
  expect_refusal("x = input {site 3}", "site 3");
  expect_refusal("assert true {property 3}", "no such property");
  expect_refusal("call main(1)", "does not match");
  expect_refusal("call main()", "the entry cannot be called");
  expect_refusal("return 1", "does not match");
  expect_refusal("unsupported {text \"open}", "missing closing");
  Diagnostics diagnostics = {0};
  assert_null(text_read_program("f", "ctrbmc-goto 3\n", &diagnostics));
  assert_non_null(strstr(diagnostics.first_error, "up to version 2"));
}

static void deep_nesting_is_refused(void **state) {
  (void)state;
  enum {
    REPEATS = 100000
  };
  const char *const pieces[] = {"(", "-", "x+", "i32(", "true?1:"};
  for (size_t i = 0; i < ARRAY_LENGTH(pieces); i++) {
    char *line = malloc(REPEATS * strlen(pieces[i]) + sizeof "x = x");
    char *end = stpcpy(line, "x = ");
    for (int repeat = 0; repeat < REPEATS; repeat++) {
      end = stpcpy(end, pieces[i]);
    }
    stpcpy(end, "x");
    expect_refusal(line, "nested too deeply");
    free(line);
  }
}

static void expect_c(const char *condition, const char *expected) {
  Arena arena = {0};
  Program *program = read_or_fail(
      arena_format(&arena,
                   "ctrbmc-goto 1\nglobal x: i32\nglobal u: u32\nglobal c: u8\nglobal p: ptr\n"
                   "global t: i32 {temporary}\nfunction main()\nassume %s\nend\n",
                   condition));
  const Instruction *assumption = program->entry->blocks.items[0]->instructions.items;
  const char *text = text_expression_as_c(&arena, assumption->operands[0], 64);
  assert_string_equal(text ? text : "nothing", expected);
  program_free(program);
  arena_free(&arena);
}

static void c_has_no_undefined_behaviour(void **state) {
  (void)state;
  expect_c("x <= 10 && u + 1 != 0", "x <= 10 && u + 1U != 0U");
  expect_c("x + x * 2 == 0", "(int)((unsigned int)x + (unsigned int)x * 2U) == 0");
  expect_c("i64(x) + 1 < i64(u)", "(long long)x + 1LL < (long long)u");
  expect_c("i32(c) * 3 == -2147483648", "c * 3 == -2147483647 - 1");
  expect_c("c + 1 == 0", "(unsigned char)((unsigned int)c + 1U) == 0");
  expect_c("x % 2 == 0", "x % 2 == 0");
  expect_c("7 / u == 1", "(u == 0U ? 4294967295U : 7U / u) == 1U");
  expect_c("u >> x == 0", "((unsigned int)x < 32U ? u >> x : 0U) == 0U");
  expect_c("p != null && i32[p, \"*p\"] == 1", "p != (void *)0 && (*p) == 1");
  expect_c("t == 0", "nothing");
  expect_c("readable(p, 1)", "nothing");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(version_1_keeps_every_line),
      cmocka_unit_test(version_2_reads_back_unchanged),
      cmocka_unit_test(every_prefix_is_read_or_refused_with_a_location),
      cmocka_unit_test(shorthands_are_filled_in),
      cmocka_unit_test(mistakes_are_named),
      cmocka_unit_test(deep_nesting_is_refused),
      cmocka_unit_test(c_has_no_undefined_behaviour),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
