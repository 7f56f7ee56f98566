// Replay follows its choices, tells what happens, and knows the runs that prove nothing.
#include "interpreter/replay.h"
#include "ir/text/text.h"
#include "unit.h"

static Program *read_program(const char *body) {
  Arena arena = {0};
  Diagnostics diagnostics = {.stream = stderr};
  Program *program =
      text_read_program("test.goto", arena_format(&arena, "ctrbmc-goto 1\n%s", body), &diagnostics);
  assert_non_null(program);
  arena_free(&arena);
  return program;
}

static ReplayResult replay(const char *body, const Choices *choices) {
  Program *program = read_program(body);
  ReplayResult result =
      replay_run(program, choices ? choices : &(Choices){0}, NULL, NULL, (Deadline){0});
  program_free(program);
  return result;
}

static void test_choices_go_by_site(void **state) {
  (void)state;
  const char *body = "function main()\nlocal x: i32\nlocal sum: i32\nlocal n: i32\nlocal y: u8\n"
                     "y = input\nsum = 0\nn = 0\nhead:\nx = input\nsum = sum * 10 + x\nn = n + 1\n"
                     "if n < 4 goto head\ndone:\nassert sum != 7720 || y != 200\nhalt\nend\n";
  Choice list[] = {
      {.site = 1, .value = 7, .repeats = 1}, {.site = 0, .value = 200}, {.site = 1, .value = 2}};
  Choices choices = {.choices = {list, ARRAY_LENGTH(list), 0}};
  assert_int_equal(replay(body, &choices).end, REPLAY_VIOLATED);
  assert_int_equal(replay(body, NULL).end, REPLAY_FINISHED);
}

static void test_objects_take_bytes_and_addresses(void **state) {
  (void)state;
  const char *body = "function main()\nlocal p: ptr\nlocal q: ptr\np = allocate 4000000000\n"
                     "assume u64(p) == 4096\nq = ptr(3000004096u64)\n"
                     "assert u16[q] != 512 || !same_object(p, q)\nhalt\nend\n";
  Choice choice = {.value = 4096, .byte_count = 1};
  ChosenByte byte = {3000000001, 2};
  assert_int_equal(replay(body, &(Choices){{&choice, 1, 0}, {&byte, 1, 0}}).end, REPLAY_VIOLATED);
}

static void test_doubtful_runs_are_marked(void **state) {
  (void)state;
  assert_int_equal(replay("function main()\nassert i32[null] == 1\nhalt\nend\n", NULL).end,
                   REPLAY_INVALID_ACCESS);
  assert_int_equal(replay("function main()\nassert false && i32[null] == 1\nhalt\nend\n", NULL).end,
                   REPLAY_VIOLATED);
  ReplayResult result = replay("function main()\nassert 2147483647i32 + 1 > 0\nhalt\nend\n", NULL);
  assert_true(result.has_wrapped && !result.is_undefined);
  assert_true(
      replay("function main()\nlocal x: u32\ndeclare x {text \"a shift\"}\nassert x > 0\nend\n",
             NULL)
          .is_undefined);
  assert_false(
      replay("function main()\nlocal x: u32\ndeclare x\nassert x > 0\nend\n", NULL).is_undefined);
  assert_true(replay("pointer_width 32\nfunction main()\nlocal p: ptr\np = allocate 4000000000\n"
                     "halt\nend\n",
                     NULL)
                  .is_oversized);
}

static void test_the_deadline_stops_an_endless_run(void **state) {
  (void)state;
  Program *program = read_program("function main()\nhead:\ngoto head\nend\n");
  Deadline passed = deadline_within((Deadline){.pacer = &(Pacer){0}}, 0);
  assert_int_equal(replay_run(program, &(Choices){0}, NULL, NULL, passed).end, REPLAY_STOPPED);
  program_free(program);
}

static void test_a_loss_comes_before_a_later_violation(void **state) {
  (void)state;
  const char *start = "tracks_leaks\nproperty 0: \"dereference\" {text \"d\", function \"main\"}\n"
                      "property 1: \"memory-leak\" {text \"l\", function \"main\"}\n"
                      "function main()\nlocal p: ptr\nlocal t: ptr {temporary}\n"
                      "t = allocate 8 {at 7:3}\np = t\n";
  const char *end = "assert false {property 0}\nassert heap_is_tracked() {property 1}\nhalt\nend\n";
  Arena arena = {0};
  assert_int_equal(replay(arena_format(&arena, "%s%s", start, end), NULL).property, 0);
  ReplayResult lost = replay(arena_format(&arena, "%sp = null\n%s", start, end), NULL);
  assert_int_equal(lost.property, 1);
  assert_int_equal(lost.leaked.line, 7);
  arena_free(&arena);
}

typedef struct Transcript {
  Arena arena;
  const char *text;
} Transcript;

static bool transcribe(void *context, Replay *run, const ReplayEvent *event) {
  Transcript *transcript = context;
  Arena *arena = &transcript->arena;
  if (event->kind == REPLAY_EVENT_ENTER) {
    ConcreteValue argument;
    assert_true(replay_evaluate(run, expression_variable(arena, event->function->locals.items[0]),
                                &argument));
    transcript->text = arena_format(arena, "%s%s(%s) ", transcript->text, event->function->name,
                                    replay_format_value(run, arena, argument));
  } else if (event->kind != REPLAY_EVENT_BEFORE) {
    const char *mark = event->kind == REPLAY_EVENT_VALUE    ? "="
                       : event->kind == REPLAY_EVENT_BRANCH ? "if "
                                                            : "?";
    transcript->text = arena_format(arena, "%s%s%s ", transcript->text, mark,
                                    replay_format_value(run, arena, event->value));
  }
  return true;
}

static void test_events(void **state) {
  (void)state;
  Program *program = read_program("function get(p: ptr): i32\nreturn i32[p]\nend\n"
                                  "function main()\nlocal a: memory 8 of i32\nlocal x: i32\nlocal "
                                  "p: ptr\ndeclare a\ndeclare x\n"
                                  "i32[&a] = x - 3 + x\nx = call get(&a + 4)\np = allocate 1\nif x "
                                  "== 0 goto done\nother:\nhalt\n"
                                  "done:\nhalt\nend\n");
  Transcript transcript = {.text = ""};
  replay_run(program, &(Choices){0}, transcribe, &transcript, (Deadline){0});
  assert_string_equal(transcript.text, "?0 =-3 get(&a + 4) ?0 =0 =&heap#1 if 1 ");
  arena_free(&transcript.arena);
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_choices_go_by_site),
      cmocka_unit_test(test_objects_take_bytes_and_addresses),
      cmocka_unit_test(test_doubtful_runs_are_marked),
      cmocka_unit_test(test_the_deadline_stops_an_endless_run),
      cmocka_unit_test(test_a_loss_comes_before_a_later_violation),
      cmocka_unit_test(test_events),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
