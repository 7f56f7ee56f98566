// What shape analysis knows about the bytes of a list's elements, and when it must not answer.
#include "techniques/shape/shape.h"

#include "programs.h"
#include "unit.h"

// `build` fills each new element p of 32 bytes, whose first 8 link the list. `use` gets each as p.
static bool proves_within(Deadline deadline, const char *build, const char *use) {
  Arena arena = {0};
  Program *program = programs_read(arena_format(&arena,
                                                "function main()\n"
                                                "local list: ptr\n local p: ptr\n local q: ptr\n"
                                                "local n: i32\n local more: bool\n"
                                                "list = null\n"
                                                "grow:\n p = allocate 32u64\n ptr[p] = list\n"
                                                "list = p\n n = input\n %s\n"
                                                "more = input\n if more goto grow\n"
                                                "walk:\n p = list\n list = ptr[p]\n %s\n"
                                                "if list != null goto walk\n"
                                                "end\n",
                                                build, use));
  bool is_proved = shape_prove(program, deadline).is_proved;
  program_free(program);
  arena_free(&arena);
  return is_proved;
}

static bool proves(const char *build, const char *use) {
  return proves_within((Deadline){0}, build, use);
}

static void stores_and_fills(void **state) {
  (void)state;
  assert_true(proves("i32[p + 8] = 7", "assert i32[p + 8] == 7"));
  assert_false(proves("", "assert i32[p + 8] == 0"));
  assert_false(proves("i32[p + 8] = 7\n u8[p + 9] = 1", "assert i32[p + 8] == 7"));
  assert_false(proves("i8[p + 8] = -1", "assert i32(u8[p + 8]) < 0"));
  assert_true(proves("fill p + 8, 0u8, 24u64\n i32[p + 16] = n", "assert ptr[p + 24] == null"));
  assert_false(proves("fill p + 8, 0u8, 24u64\n i32[p + 16] = n", "assert i64[p + 12] == 0"));
  assert_false(proves("fill p + 8, 0u8, u64(n & 7)", "assert u8[p + 8] == 0"));
}

static void unknown_offsets(void **state) {
  (void)state;
  assert_true(proves("i32[p + 8] = 1\n u8[p + 16 + u64(n & 15)] = 0", "assert i32[p + 8] == 1"));
  assert_false(proves("i32[p + 20] = 1\n u8[p + 16 + u64(n & 15)] = 0", "assert i32[p + 20] == 1"));
  assert_false(proves("u8[p + 17 + u64(n & 15)] = 0", ""));
}

static void copies(void **state) {
  (void)state;
  const char *build = "q = allocate 4u64\n ptr[p + 8] = q";
  assert_true(proves(build, "copy p + 16, p + 8, 8u64\n free ptr[p + 16]"));
  assert_false(proves(build, "copy p + 16, p + 8, 4u64\n free ptr[p + 16]"));
  assert_false(proves(build, "copy p + 16, p + 8, 8u64\n free ptr[p + 16]\n free ptr[p + 8]"));
}

static void order_of_fields(void **state) {
  (void)state;
  const char *build = "i32[p + 8] = n\n n = input\n assume i32[p + 8] <= n\n i32[p + 12] = n";
  assert_true(proves(build, "assert i32[p + 8] <= i32[p + 12]"));
  assert_false(proves(build, "assert i32[p + 8] < i32[p + 12]"));
  assert_false(proves(build, "assert u32[p + 8] <= u32[p + 12]"));
  assert_false(proves(build, "assert i32[p + 8] <= n"));
}

static void giving_up(void **state) {
  (void)state;
  assert_true(proves("", "free p"));
  assert_false(proves("", "free p\n n = i32[p + 8]"));
  assert_false(proves("", "free p + 8"));
  assert_false(proves("", "n = i32[ptr[p + 8]]"));
  assert_false(proves("", "unsupported {text \"asm\"}"));
  Pacer pacer = {.cancelled = true};
  assert_false(proves_within((Deadline){.pacer = &pacer}, "", "free p"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(stores_and_fills), cmocka_unit_test(unknown_offsets),
      cmocka_unit_test(copies),           cmocka_unit_test(order_of_fields),
      cmocka_unit_test(giving_up),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
