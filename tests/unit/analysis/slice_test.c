// Random programs end alike before and after they are simplified and sliced, whatever their
// choices.
#include "analysis/slice/slice.h"
#include "interpreter/replay.h"
#include "ir/checks.h"
#include "ir/edit.h"
#include "ir/simplify/simplify.h"
#include "ir/text/text.h"
#include "support/random.h"
#include "unit.h"

#include <string.h>

enum {
  PROGRAMS = 400,
  RUNS = 12,
  CHOICES_PER_SITE = 6,
  FUNCTIONS = 4,
};

typedef struct Generator {
  Random random;
  Arena arena;
  FILE *stream;
  unsigned function;
  unsigned labels;
  bool uses_pointers;
} Generator;

static unsigned below(Generator *generator, unsigned limit) {
  return (unsigned)random_below(&generator->random, limit);
}

#define PICK(generator, ...)                                                                       \
  ((const char *const[]){                                                                          \
      __VA_ARGS__}[below(generator, ARRAY_LENGTH(((const char *const[]){__VA_ARGS__})))])

static const char *any_register(Generator *generator) {
  return PICK(generator, "a", "b", "x", "y", "t", "g", "h");
}

static const char *any_pointer(Generator *generator) {
  if (generator->uses_pointers && below(generator, 2)) {
    return PICK(generator, "p", "p", "q", "&s + u64(x & 1) * 4", "&table + u64(a & 1) * 4");
  }
  return PICK(generator, "&s", "&s + 4", "&r", "&r + 4", "&table", "&table + 4");
}

static const char *condition(Generator *generator, unsigned depth);

static const char *number(Generator *generator, unsigned depth) {
  Arena *arena = &generator->arena;
  unsigned form = below(generator, depth == 0 ? 4 : 10);
  if (form < 4) {
    return form == 0   ? PICK(generator, "0", "1", "2", "-1", "2147483647", "k")
           : form == 1 ? arena_format(arena, "i32[%s]", any_pointer(generator))
                       : any_register(generator);
  }
  const char *first = number(generator, depth - 1);
  if (form == 4) {
    const char *inner = PICK(generator, "i32", "u32", "i8", "u8", "i64");
    return arena_format(arena, "i32(%s(%s(%s)))", PICK(generator, "u8", "i16", "u64"), inner,
                        first);
  }
  if (form > 6) {
    const char *symbol = PICK(generator, "+", "+", "-", "-", "*", "&", "|", "^", "/", ">>");
    return arena_format(arena, "(%s %s %s)", first, symbol, number(generator, depth - 1));
  }
  const char *test = condition(generator, depth - 1);
  return form == 5 ? arena_format(arena, "i32(%s)", test)
                   : arena_format(arena, "(%s ? %s : %s)", test, first, number(generator, 0));
}

static const char *condition(Generator *generator, unsigned depth) {
  Arena *arena = &generator->arena;
  if (depth > 0 && below(generator, 4) == 0) {
    const char *first = condition(generator, depth - 1);
    const char *symbol = PICK(generator, "&&", "||");
    return arena_format(arena, "!(%s %s %s)", first, symbol, condition(generator, depth - 1));
  }
  const char *first = number(generator, depth);
  const char *symbol = PICK(generator, "==", "!=", "!=", "<", "<=");
  return arena_format(arena, "%s %s %s", first, symbol, number(generator, 0));
}

static void statements(Generator *generator, unsigned depth);

static void compound(Generator *generator, unsigned depth) {
  FILE *stream = generator->stream;
  unsigned label = generator->labels++;
  if (below(generator, 3) == 0) {
    fprintf(stream, "local i%u: i32\ni%u = 0\nhead%u:\nif i%u == 3 goto out%u\ni%u = i%u + 1\n",
            label, label, label, label, label, label, label);
    statements(generator, depth - 1);
    fprintf(stream, "if %s goto head%u\nout%u:\n", condition(generator, 0), label, label);
    return;
  }
  fprintf(stream, "if %s goto else%u\n", condition(generator, 1), label);
  statements(generator, depth - 1);
  if (below(generator, 5) == 0) {
    fprintf(stream, "return %s\n", number(generator, 1));
  }
  fprintf(stream, "goto out%u\nelse%u:\n", label, label);
  statements(generator, below(generator, depth));
  fprintf(stream, "out%u:\n", label);
}

static void memory_statement(Generator *generator) {
  if (below(generator, 2)) {
    const char *pointer = any_pointer(generator);
    fprintf(generator->stream, "i32[%s] = %s\n", pointer, number(generator, 1));
  } else if (generator->uses_pointers && below(generator, 2)) {
    fputs(PICK(generator, "p = &s\n", "p = &r + 4\n", "q = p\n", "p = q\n", "p = allocate 4\n",
               "p = allocate 4 {stack}\n", "free p\n", "copy p, &s, 4\n", "copy &r, q, 4\n"),
          generator->stream);
  } else {
    fputs(PICK(generator, "copy &r, &s, 8\n", "copy &s, &table, 8\n", "copy &table, &r + 4, 4\n",
               "fill &s, 0, 8\n", "declare r\n", "u32[&s] = u32(x)\n"),
          generator->stream);
  }
}

static void statement(Generator *generator, unsigned depth) {
  FILE *stream = generator->stream;
  const char *target = any_register(generator);
  unsigned form = below(generator, 12);
  if (form < 3 && depth > 0) {
    compound(generator, depth);
  } else if (form == 3 && generator->function > 0) {
    unsigned callee = below(generator, generator->function);
    const char *first = number(generator, 1);
    fprintf(stream, "%s = call f%u(%s, %s)\n", target, callee, first, number(generator, 0));
  } else if (form == 4) {
    fprintf(stream, "%s = input\n", target);
  } else if (form == 5) {
    const char *keyword = PICK(generator, "assert", "assert", "assume");
    const char *first = condition(generator, 1);
    fprintf(stream, "%s %s || %s != 1\n", keyword, first, target);
  } else if (form == 6 || form == 7) {
    memory_statement(generator);
  } else {
    fprintf(stream, "%s = %s\n", target,
            form == 8 ? PICK(generator, "0", "1") : number(generator, 2));
  }
}

static void statements(Generator *generator, unsigned depth) {
  for (unsigned count = 1 + below(generator, 1 + 2 * depth); count > 0; count--) {
    statement(generator, depth);
  }
}

static char *generate(uint64_t seed) {
  char *text;
  size_t length;
  Generator generator = {
      .random = {seed}, .stream = open_memstream(&text, &length), .uses_pointers = seed % 2};
  fprintf(generator.stream,
          "ctrbmc-goto 1\nglobal g: i32\nglobal h: i32 {external}\nglobal k: i32\ninitially 3\n"
          "global table: memory 8\ninitially 4: 2\nglobal q: ptr\ninitially &table\n"
          "function main()\nlocal v: i32\nv = input\nv = call f%d(v, 1)\nassert v != 2\nend\n",
          FUNCTIONS - 1);
  for (; generator.function < FUNCTIONS; generator.function++) {
    fprintf(generator.stream,
            "function f%u(a: i32, b: i32): i32\nlocal x: i32\nlocal y: i32\n"
            "local t: i32 {temporary}\nlocal p: ptr\nlocal s: memory 8\nlocal r: memory 8\n"
            "declare x\ndeclare s\ndeclare r\ny = a\nt = 0\np = &s\n",
            generator.function);
    statements(&generator, generator.function);
    fprintf(generator.stream, "return %s\nend\n", number(&generator, 1));
  }
  fclose(generator.stream);
  arena_free(&generator.arena);
  return text;
}

static void choose(Choices *choices, Random *random, uint32_t site, bool is_object) {
  for (unsigned i = 0; i < CHOICES_PER_SITE; i++) {
    uint32_t value = (uint32_t)random_below(random, 5) - 1;
    Choice choice = {.site = site, .value = value};
    if (is_object) {
      choice =
          (Choice){.site = site, .first_byte = (uint32_t)choices->bytes.count, .byte_count = 1};
      VECTOR_PUSH(&choices->bytes, (ChosenByte){4 * random_below(random, 2), (uint8_t)value});
    }
    VECTOR_PUSH(&choices->choices, choice);
  }
}

static Choices random_choices(const Program *program, Random *random) {
  Choices choices = {0};
  VECTOR_EACH(global, &program->globals) {
    choose(&choices, random, (*global)->site, (*global)->in_memory);
  }
  VECTOR_EACH(function, &program->functions) {
    EACH_INSTRUCTION(instruction, *function) {
      if (edit_has_site(instruction)) {
        choose(&choices, random, instruction->site,
               instruction->target->in_memory || instruction->kind == INSTRUCTION_ALLOCATE);
      }
    }
  }
  return choices;
}

// Returns the number of runs that violate a property.
static unsigned compare_runs(uint64_t seed, const Program *checked, const Program *working) {
  Random random = {seed};
  unsigned violations = 0;
  for (unsigned run = 0; run < RUNS; run++) {
    Choices choices = random_choices(checked, &random);
    ReplayResult before = replay_run(checked, &choices, NULL, NULL, (Deadline){0});
    ReplayResult after = replay_run(working, &choices, NULL, NULL, (Deadline){0});
    if (before.end != after.end ||
        (before.end == REPLAY_VIOLATED && before.property != after.property)) {
      text_write_program(stderr, checked);
      text_write_program(stderr, working);
      fail_msg("seed %u: end %d at property %u became end %d at property %u", (unsigned)seed,
               before.end, before.property, after.end, after.property);
    }
    violations += before.end == REPLAY_VIOLATED;
    choices_free(&choices);
  }
  return violations;
}

static void random_programs_keep_their_outcomes(void **state) {
  (void)state;
  const char *wanted = getenv("CTRBMC_RANDOM_PROGRAMS");
  unsigned count = wanted ? (unsigned)strtoul(wanted, NULL, 10) : PROGRAMS;
  unsigned violations = 0;
  for (uint64_t seed = 0; seed < count; seed++) {
    char *text = generate(seed);
    Program *checked = text_read_program("random", text, &(Diagnostics){.stream = stderr});
    assert_non_null(checked);
    CheckOptions options = {.enabled = {[PROPERTY_ASSERTION] = true,
                                        [PROPERTY_DEREFERENCE] = true,
                                        [PROPERTY_FREE] = true,
                                        [PROPERTY_OVERFLOW] = seed % 5 == 0,
                                        [PROPERTY_MEMORY_TRACKED] = seed % 7 == 0}};
    checks_instrument(checked, &options);
    Program *working = program_clone(checked);
    simplify_with_options(working, (SimplifyOptions){true, seed % 3 == 0, seed % 11 == 0});
    compare_runs(seed, checked, working);
    slice_program(working, true);
    violations += compare_runs(seed, checked, working);
    program_free(working);
    program_free(checked);
    free(text);
  }
  assert_in_range(violations, count * RUNS / 10, count * RUNS * 9 / 10);
}

static void what_no_property_reads_is_dropped(void **state) {
  (void)state;
  Program *program = text_read_program(
      "t",
      "ctrbmc-goto 1\nglobal log: memory 400\nfunction main()\nlocal x: i32\nlocal n: u64\nn = 0\n"
      "head:\nx = input\nif n == 99 goto full\ni32[&log + n * 4] = x\nn = n + 1\n"
      "full:\nassert x != 5\ngoto head\nend\n",
      &(Diagnostics){.stream = stderr});
  slice_program(program, true);
  assert_int_equal(program->variables.count, 1);
  assert_int_equal(program->entry->blocks.count, 2);
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_programs_keep_their_outcomes),
      cmocka_unit_test(what_no_property_reads_is_dropped),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
