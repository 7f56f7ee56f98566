// The symbolic memory model against the interpreter, on seeded random programs. The inputs stay
// unknown until the last line, so every access takes its symbolic route.
#include "interpreter/replay.h"
#include "programs.h"
#include "support/random.h"
#include "symex/bmc.h"
#include "unit.h"

#include <string.h>

enum {
  PROGRAM_COUNT = 400,
  STATEMENT_COUNT = 9,
  INPUT_COUNT = 4,
  SMALL_SIZE = 64,
  LARGE_SIZE = 4096,
};

typedef struct Writer {
  Random random;
  Arena arena;
  FILE *stream;
  unsigned label_count;
  unsigned span; // bytes that both `p` and `q` can reach
} Writer;

static unsigned below(Writer *writer, unsigned limit) {
  return (unsigned)random_below(&writer->random, limit);
}

// A multiple of `unit` below `limit`, which is a power of two.
static const char *amount(Writer *writer, unsigned limit, unsigned unit) {
  unsigned masks[] = {1, 7, limit / unit - 1};
  unsigned mask = masks[below(writer, 3)] & (limit / unit - 1);
  if (below(writer, 3) == 0) {
    return arena_format(&writer->arena, "%uu64", below(writer, mask + 1) * unit);
  }
  return arena_format(&writer->arena, "u64(i%u & %u) * %u", below(writer, INPUT_COUNT), mask, unit);
}

static const char *address(Writer *writer, unsigned unit) {
  const char *bases[] = {"p", "q", "&a", "&b"};
  return arena_format(&writer->arena, "%s + %s", bases[below(writer, 4)],
                      amount(writer, writer->span / 2, unit));
}

static void write_read(Writer *writer) {
  unsigned size = 1U << below(writer, 4);
  fprintf(writer->stream, "sum = (sum << 1) ^ %s(u%u[%s])\n", size == 8 ? "" : "u64", 8 * size,
          address(writer, below(writer, 4) ? size : 1));
}

static void write_statement(Writer *writer, bool may_branch) {
  FILE *stream = writer->stream;
  unsigned size = 1U << below(writer, 4);
  const char *target = address(writer, below(writer, 4) ? size : 1);
  const char *length = below(writer, 4) ? amount(writer, writer->span / 2, size)
                                        : arena_format(&writer->arena, "%u", writer->span / 2);
  switch (below(writer, may_branch ? 9 : 8)) {
  case 0:
  case 1:
  case 2:
    fprintf(stream, "u%u[%s] = u%u(i32(i%u) + %u)\n", 8 * size, target, 8 * size,
            below(writer, INPUT_COUNT), below(writer, 1000));
    break;
  case 3:
    fprintf(stream, "copy %s, %s, %s\n", target, address(writer, size), length);
    break;
  case 4:
    fprintf(stream, "fill %s, %u, %s\n", target, below(writer, 256), length);
    break;
  case 5:
    fprintf(stream, "ptr[&table + %s] = %s\n", amount(writer, LARGE_SIZE, 8),
            below(writer, 2) ? "&b" : "q");
    fprintf(stream, "r = ptr[&table + %s]\n", amount(writer, LARGE_SIZE, 8));
    fprintf(stream, "p = r == null ? p : r\n");
    break;
  case 6:
  case 7:
    write_read(writer);
    break;
  default: {
    unsigned label = writer->label_count++;
    fprintf(stream, "if (i%u & %u) == 0 goto then%u else other%u\nthen%u:\n",
            below(writer, INPUT_COUNT), size, label, label, label);
    write_statement(writer, false);
    fprintf(stream, "goto join%u\nother%u:\n", label, label);
    write_statement(writer, false);
    fprintf(stream, "join%u:\n", label);
  }
  }
}

// The caller frees the text, which lacks its last lines.
static char *write_body(uint64_t seed) {
  char *text;
  size_t length;
  Writer writer = {.random = {seed}, .stream = open_memstream(&text, &length)};
  writer.span = below(&writer, 2) ? SMALL_SIZE : LARGE_SIZE;
  fprintf(writer.stream,
          "global a: memory %u of void {align 8, bytes \"abcdefghijk\"}\n"
          "global b: memory %u of u32 {align 8}\nglobal table: memory %u of ptr {align 8}\n"
          "function main()\nlocal p: ptr\nlocal q: ptr\nlocal r: ptr\nlocal sum: u64\n",
          writer.span, writer.span, LARGE_SIZE);
  for (unsigned i = 0; i < INPUT_COUNT; i++) {
    fprintf(writer.stream, "local i%u: u16\n", i);
  }
  for (unsigned i = 0; i < INPUT_COUNT; i++) {
    fprintf(writer.stream, "i%u = input\n", i);
  }
  fprintf(writer.stream, "sum = 0\nq = allocate %u {zeroed}\np = i0 < 30000 ? q : &a\n",
          writer.span);
  for (unsigned i = 0; i < STATEMENT_COUNT; i++) {
    write_statement(&writer, true);
  }
  for (unsigned i = 0; i < 4; i++) {
    write_read(&writer);
  }
  fclose(writer.stream);
  arena_free(&writer.arena);
  return text;
}

static bool note_sum(void *context, Replay *replay, const ReplayEvent *event) {
  (void)replay;
  const Variable *target = event->kind == REPLAY_EVENT_VALUE ? event->instruction->target : NULL;
  if (target && strcmp(target->name, "sum") == 0) {
    *(uint64_t *)context = (uint64_t)event->value.bits;
  }
  return true;
}

static uint64_t interpret(const Program *program, const unsigned *inputs) {
  Choices choices = {0};
  const Instruction *first = program->entry->blocks.items[0]->instructions.items;
  for (unsigned i = 0; i < INPUT_COUNT; i++) {
    VECTOR_PUSH(&choices.choices, (Choice){.value = inputs[i], .site = first[i].site});
  }
  uint64_t sum = 0;
  assert_int_equal(replay_run(program, &choices, note_sum, &sum, (Deadline){0}).end,
                   REPLAY_FINISHED);
  choices_free(&choices);
  return sum;
}

static void symbolic_memory_agrees_with_the_interpreter(void **state) {
  (void)state;
  for (uint64_t seed = 0; seed < PROGRAM_COUNT; seed++) {
    Arena arena = {0};
    Random random = {~seed};
    unsigned inputs[INPUT_COUNT];
    for (unsigned i = 0; i < INPUT_COUNT; i++) {
      // Small inputs make accesses collide.
      inputs[i] =
          random_below(&random, 2) ? random_below(&random, 8) : random_below(&random, 65536);
    }
    char *body = write_body(seed);
    Program *plain = programs_read(arena_format(&arena, "%shalt\nend\n", body));
    Program *checked = programs_read(arena_format(
        &arena, "%sassert i0 != %u || i1 != %u || i2 != %u || i3 != %u || sum == %lu\nhalt\nend\n",
        body, inputs[0], inputs[1], inputs[2], inputs[3], interpret(plain, inputs)));

    Bmc *bmc = bmc_create(checked, SOLVER_CADICAL);
    if (bmc_check(bmc, &(Bounds){.k = 1}, (Deadline){0}).status != BMC_SAFE) {
      fail_msg("seed %lu:\n%s", seed, body);
    }
    bmc_free(bmc);
    program_free(checked);
    program_free(plain);
    free(body);
    arena_free(&arena);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(symbolic_memory_agrees_with_the_interpreter)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
