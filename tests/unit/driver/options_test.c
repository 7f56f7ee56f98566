// The command line: values, spellings and refusals.
#include "unit.h"

#include "driver/options/table.h"

#include <string.h>

#define PARSE(options, ...)                                                                        \
  options_parse((options), (int)ARRAY_LENGTH(((const char *[]){__VA_ARGS__})),                     \
                (const char *[]){__VA_ARGS__})

#define ASSERT_REFUSED(expected, ...)                                                              \
  do {                                                                                             \
    Options options;                                                                               \
    assert_false(PARSE(&options, __VA_ARGS__));                                                    \
    assert_message(&options, (expected));                                                          \
  } while (0)

static void assert_message(Options *options, const char *expected) {
  if (!strstr(options->error, expected)) {
    fail_msg("'%s' does not say '%s'", options->error, expected);
  }
  options_free(options);
}

static void reads_values_in_both_spellings(void **state) {
  (void)state;
  Options options;
  assert_true(PARSE(&options, "--max-k=7", "--k-step", "2", "a.c", "-DN=3", "-I", "my headers",
                    "--timeout", "1.5m", "--memlimit", "2G", "--dump-goto", "--", "--b.c"));
  assert_int_equal(options.search.maximum_k, 7);
  assert_int_equal(options.search.k_step, 2);
  assert_true(options.timeout_seconds == 90);
  assert_int_equal(options.memory_limit, 2ULL << 30);
  assert_string_equal(options.preprocessor_arguments.items[0], "-DN=3");
  assert_string_equal(options.preprocessor_arguments.items[1], "-Imy headers");
  assert_int_equal(options.files.count, 2);
  assert_string_equal(options.files.items[1], "--b.c");
  assert_true(options_only_print(&options));
  options_free(&options);
}

static void keeps_the_last_bound_of_each_loop(void **state) {
  (void)state;
  Options options;
  assert_true(PARSE(&options, "--unwindset", "f.0:3,g:4", "--unwindset", "f.0:9", "a.c"));
  assert_int_equal(options.search.loop_bound_count, 2);
  assert_int_equal(options.search.loop_bounds[0].bound, 9);
  assert_string_equal(options.search.loop_bounds[1].name, "g");
  options_free(&options);
}

static void every_alias_means_an_option(void **state) {
  (void)state;
  size_t count = 0;
  const OptionAlias *aliases = option_aliases(&count);
  for (size_t row = 0; row < count; row++) {
    assert_null(option_find(aliases[row].name));
    assert_true(!aliases[row].meaning || option_find(aliases[row].meaning));
  }
}

static void refuses_bad_values(void **state) {
  (void)state;
  static const char *const counts[] = {"0", "-1", "1.5", "2x", " 3", "99999999999999999999"};
  for (size_t row = 0; row < ARRAY_LENGTH(counts); row++) {
    ASSERT_REFUSED("whole number", "--unwind", counts[row], "a.c");
  }
  static const char *const times[] = {"0", "-1", "nan", "inf", "1e9", "s", "5 s", "1d"};
  for (size_t row = 0; row < ARRAY_LENGTH(times); row++) {
    ASSERT_REFUSED("needs a time", "--timeout", times[row], "a.c");
  }
  ASSERT_REFUSED("needs a value", "a.c", "--unwind");
  ASSERT_REFUSED("needs a value", "--harness", "--json", "a.c");
  ASSERT_REFUSED("takes no value", "--json=yes", "a.c");
  ASSERT_REFUSED(".yml or .graphml", "--witness", "a.c");
  ASSERT_REFUSED("main.0:10", "--unwindset", "main.0", "a.c");
  ASSERT_REFUSED("bounded", "--disable", "guessing", "a.c");
}

static void refuses_options_that_contradict(void **state) {
  (void)state;
  ASSERT_REFUSED("only one of", "--incremental", "--unwind", "3", "a.c");
  ASSERT_REFUSED("only one of", "--32", "--64", "a.c");
  ASSERT_REFUSED("no --max-k", "--unwind", "3", "--max-k", "5", "a.c");
  ASSERT_REFUSED("only input file", "a.yml", "b.c");
  ASSERT_REFUSED("needs a file", "--json", "--dump-goto", "a.c");
  ASSERT_REFUSED("no input file", "--32");
}

static void suggests_only_near_names(void **state) {
  (void)state;
  ASSERT_REFUSED("did you mean '--unwind'", "--unwnid", "a.c");
  ASSERT_REFUSED("did you mean '--incremental'", "--increm", "a.c");
  ASSERT_REFUSED("did you mean '--json'", "-json", "a.c");
  ASSERT_REFUSED("see ctrbmc --help", "--frobnicate", "a.c");
  ASSERT_REFUSED("always a proof", "--no-unwinding-assertions", "a.c");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reads_values_in_both_spellings),
      cmocka_unit_test(keeps_the_last_bound_of_each_loop),
      cmocka_unit_test(every_alias_means_an_option),
      cmocka_unit_test(refuses_bad_values),
      cmocka_unit_test(refuses_options_that_contradict),
      cmocka_unit_test(suggests_only_near_names),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
