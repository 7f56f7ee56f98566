// Folding the heap loses no execution. Each random program edits lists and trees in loops and is
// run once concretely. It then gets a walk that fails only on a heap like the one which that run
// left.
#include "ir/concrete/explore/explorer.h"
#include "ir/concrete/explore/refine.h"
#include "ir/concrete/hunt/fuzzer.h"
#include "ir/text/text.h"
#include "unit.h"

enum {
  PROGRAMS = 600,
  LOOPS = 3,
  WALK_STEPS = 12,
  WORK = 1 << 19,
  MOST_ROUNDS = 40,
  DATA_OFFSET = 24,
};

// Nodes have links at 0, 8 and 16. `head` and `p` are never null, and `t` is scratch.
#define NEW_NODE                                                                                   \
  "t = allocate 32\nptr[t] = null\nptr[t + 8] = null\nptr[t + 16] = null\ni32[t + 24] = 0\n"

static const char *const GROWTH[] = {
    NEW_NODE "ptr[t] = head\nhead = t\n",
    NEW_NODE "ptr[t] = head\nptr[head + 8] = t\nhead = t\n",
    NEW_NODE "ptr[t] = ptr[p]\nptr[p] = t\np = t\n",
    NEW_NODE "ptr[t] = ptr[p]\nptr[p] = t\nptr[t + 8] = p\np = t\n",
    NEW_NODE "ptr[t] = ptr[p]\nptr[p] = t\nptr[t + 8] = p\np = t\n",
    NEW_NODE "ptr[t + 8] = ptr[p + 8]\nptr[p + 8] = t\nptr[t] = p\np = t\n",
};

static const char *const EDITS[] = {
    "p = ptr[p] == null ? p : ptr[p]\n",
    "p = ptr[p] == null ? p : ptr[p]\n",
    "p = ptr[p + 8] == null ? p : ptr[p + 8]\n",
    "p = ptr[p + 8] == null ? p : ptr[p + 8]\n",
    "p = head\n",
    "head = p\n",
    "i32[p + 24] = 1\n",
    "i32[p + 24] = 1 - i32[p + 24]\n",
    "ptr[p] = head\n",
    "ptr[p + 8] = null\n",
    "ptr[p + 16] = p\n",
    "t = ptr[p]\nptr[p] = ptr[p + 8]\nptr[p + 8] = t\n",
    NEW_NODE "ptr[p + 16] = t\n",
    NEW_NODE "ptr[p + 16] = t\nfree t\n",
    "t = allocate 32\ncopy t, p, 32\nptr[p + 16] = t\n",
};

#define PICK(random, list) (list)[random_below(random, ARRAY_LENGTH(list))]

static const char *write_program(Arena *arena, Random *random) {
  const char *text = "ctrbmc-goto 1\nfunction main()\nlocal head: ptr\nlocal p: ptr\nlocal t: ptr\n"
                     "local go: bool\n" NEW_NODE "head = t\np = t\n";
  const char *growth = PICK(random, GROWTH);
  for (unsigned loop = 0; loop < LOOPS; loop++) {
    const char *body = loop == 0 || random_below(random, 4) == 0 ? growth : PICK(random, EDITS);
    const char *more = random_below(random, 2) ? "" : PICK(random, EDITS);
    text = arena_format(arena, "%sloop%u:\n%s%sgo = input\nif go goto loop%u\nafter%u:\n%s", text,
                        loop, body, more, loop, loop, PICK(random, EDITS));
  }
  return text;
}

static Program *read_program(Arena *arena, const char *start, const char *ending) {
  Diagnostics diagnostics = {.stream = stderr};
  Program *program = text_read_program(
      "random.goto", arena_format(arena, "%s%shalt\nend\n", start, ending), &diagnostics);
  assert_non_null(program);
  return program;
}

static const char *describe_heap(Arena *arena, Random *random, Machine *machine) {
  const VariableList *locals = &machine->code.program->entry->locals;
  Cell head = *machine_variable(machine, locals->items[0]);
  Cell node = *machine_variable(machine, locals->items[1]);
  const char *text = "";
  uint64_t link = 8 * random_below(random, 2);
  for (unsigned step = 0; step < WALK_STEPS; step++) {
    Cell data = {0};
    Cell next = {0};
    assert_true(
        store_load(&machine->store, (Cell){DATA_OFFSET, node.high}, type_signed(32), &data));
    uint64_t offset = random_below(random, 5) == 0 ? 8 * random_below(random, 3) : link;
    assert_true(store_load(&machine->store, (Cell){offset, node.high}, type_pointer(64), &next));
    bool is_live = store_is_readable(&machine->store, next, 1);
    text = arena_format(arena,
                        "%sassume i32[p + 24] == %d && p %s head\nt = ptr[p + %d]\n"
                        "assume t %s null && %sreadable(t, 1)\n%s",
                        text, (int)data.low, node.high == head.high ? "==" : "!=", (int)offset,
                        next.high ? "!=" : "==", is_live ? "" : "!", is_live ? "p = t\n" : "");
    link = is_live ? link : link ^ 8;
    node = is_live ? next : node;
  }
  return arena_format(arena, "%sassert false\n", text);
}

// NULL if the run does not end soon.
static const char *describe_one_run(Arena *arena, Random *random, const char *text) {
  Program *program = read_program(arena, text, "");
  Fuzzer fuzzer;
  fuzzer_initialise(&fuzzer, program, 0, 0);
  fuzzer.is_small = true;
  fuzzer.trial.seed = random_next(random);
  fuzzer_start(&fuzzer);
  const char *walk = machine_run(&fuzzer.machine, 1 << 12) == MACHINE_FINISHED
                         ? describe_heap(arena, random, &fuzzer.machine)
                         : NULL;
  fuzzer_free(&fuzzer);
  program_free(program);
  return walk;
}

static ExploreStop explore(const Program *program) {
  Precision precision;
  precision_initialise(&precision, program);
  for (uint32_t site = 0; site < program->site_count; site++) {
    precision_track_all(&precision, site);
  }
  Explorer explorer;
  explorer_initialise(&explorer, program, &precision, 0);
  explorer.most_unfolded = 1;
  ExploreStop stop = EXPLORE_PAUSED;
  for (unsigned round = 0; round < MOST_ROUNDS && explorer.walker.work < 4 * WORK; round++) {
    stop = explorer_run(&explorer, WORK);
    Choices choices = {0};
    if (precision.has_changed ||
        (stop == EXPLORE_VIOLATED && explorer_trace(&explorer, (Deadline){0}, &choices) &&
         refine_precision(&explorer.walker) == REFINE_DONE)) {
      explorer_restart(&explorer);
      stop = EXPLORE_PAUSED;
    }
    choices_free(&choices);
    if (stop != EXPLORE_PAUSED) {
      break;
    }
  }
  explorer_free(&explorer);
  precision_free(&precision);
  return stop;
}

static void test_no_heap_is_lost(void **state) {
  (void)state;
  unsigned violated = 0;
  for (unsigned seed = 0; seed < PROGRAMS; seed++) {
    Random random = {seed};
    Arena arena = {0};
    const char *text = write_program(&arena, &random);
    const char *walk = describe_one_run(&arena, &random, text);
    if (walk) {
      Program *program = read_program(&arena, text, walk);
      ExploreStop stop = explore(program);
      if (stop == EXPLORE_COMPLETE) {
        fail_msg("proved:\n%s%s", text, walk);
      }
      violated += stop == EXPLORE_VIOLATED;
      program_free(program);
    }
    arena_free(&arena);
  }
  assert_true(violated > PROGRAMS / 3);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_no_heap_is_lost),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
