// What a loop may write, along each way that a pointer can travel.
#include "unit.h"

#include "analysis/effects.h"
#include "programs.h"

// `setup` runs first, and `body` in a loop. Expects the names of what the loop may write.
static void check_loop(const char *setup, const char *body, const char *expected) {
  Arena arena = {0};
  Program *program = programs_read(arena_format(&arena,
                                                "global a: memory 8 of void\n"
                                                "global b: memory 8 of void\n"
                                                "global box: memory 8 of void\n"
                                                "global other: memory 8 of void\n"
                                                "global g: i32\n"
                                                "function ping(q: ptr): ptr\n"
                                                "  call pong(q)\n"
                                                "  return q\n"
                                                "end\n"
                                                "function pong(r: ptr)\n"
                                                "  if g == 0 goto done\n"
                                                "  g = 0\n"
                                                "  i32[r] = 1\n"
                                                "  r = call ping(r)\n"
                                                "done:\n"
                                                "  return\n"
                                                "end\n"
                                                "function main()\n"
                                                "  local p: ptr\n"
                                                "  local n: u64\n"
                                                "  i32[&b] = 1\n"
                                                "%s\n"
                                                "head:\n"
                                                "%s\n"
                                                "  goto head\n"
                                                "end\n",
                                                setup, body));
  Effects *effects = effects_compute(program);
  const WriteSet *writes = effects_of_loop(effects, programs_function(program, "main"), 0);
  const char *names = writes->writes_allocations ? "heap " : "";
  VECTOR_EACH(variable, &writes->variables) {
    assert_true(write_set_contains(writes, *variable));
    names = arena_format(&arena, "%s%s ", names, (*variable)->name);
  }
  assert_string_equal(names, expected);
  effects_free(effects);
  program_free(program);
  arena_free(&arena);
}

static void pointers_in_registers_and_memory(void **state) {
  (void)state;
  check_loop("p = &a", "i32[p + 4] = 1", "a ");
  check_loop("p = g == 0 ? &a : &b", "fill p, 0, 8", "a b ");
  check_loop("ptr[&box] = &a", "i32[ptr[&box]] = 1", "a ");
  check_loop("p = &a", "i32[p] = 1\n p = &b", "a b p ");
  check_loop("p = allocate 8", "free p", "heap ");
}

static void pointers_through_integers_copies_and_bytes(void **state) {
  (void)state;
  check_loop("n = u64(&a)", "i32[ptr(n + 4)] = 1", "a ");
  check_loop("ptr[&box] = &a\n copy &other, &box, 8", "i32[ptr[&other]] = 1", "a ");
  check_loop("ptr[&box] = &a\n u8[&other] = u8[&box]", "i32[ptr[&other]] = 1", "a ");
  check_loop("u64[&box] = u64(&a)", "i32[ptr[&box]] = 1", "a ");
}

static void writes_in_recursive_callees(void **state) {
  (void)state;
  check_loop("", "p = call ping(&a)", "a g p ");
  check_loop("p = call ping(&a)", "i32[p] = 2", "a ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(pointers_in_registers_and_memory),
      cmocka_unit_test(pointers_through_integers_copies_and_bytes),
      cmocka_unit_test(writes_in_recursive_callees),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
