// The state search never loses an execution. Each random program is run once concretely, and then
// made to assert that it does not end as that run did, which no search may prove.
#include "interpreter/inputs/fuzzer.h"
#include "ir/text/text.h"
#include "techniques/exhaust/explorer.h"
#include "techniques/exhaust/refine.h"
#include "unit.h"

#include <string.h>

enum {
  PROGRAMS = 1200,
  STATEMENTS = 14,
  WORK = 1 << 17,
  MOST_ROUNDS = 24,
};

typedef struct Generator {
  Random random;
  Arena arena;
  FILE *stream;
  unsigned pointer_width;
  unsigned labels;
  bool uses_memory;
  bool has_inputs;
} Generator;

static const char *const TYPES[] = {"i32", "i32", "u32", "i8", "u8", "i64", "u64", "i32"};
static const char *const NAMES[] = {"a", "b", "c", "d", "e", "f", "h", "g"};

static unsigned below(Generator *generator, unsigned limit) {
  return (unsigned)random_below(&generator->random, limit);
}

#define PICK(generator, ...)                                                                       \
  ((const char *const[]){                                                                          \
      __VA_ARGS__}[below(generator, ARRAY_LENGTH(((const char *const[]){__VA_ARGS__})))])
#define FORMAT(generator, ...) arena_format(&(generator)->arena, __VA_ARGS__)

// Few variables are used most of the time, so that statements bear on each other.
static unsigned any_variable(Generator *generator) {
  return below(generator, 2) ? below(generator, 3) : below(generator, ARRAY_LENGTH(NAMES));
}

static const char *constant(Generator *generator, const char *type) {
  return FORMAT(generator, "%s(%si64)", type,
                PICK(generator, "0", "0", "1", "1", "2", "3", "5", "-1", "-2", "127", "255",
                     "2147483647", "-2147483648"));
}

static const char *pointer(Generator *generator) {
  const char *base = PICK(generator, "&s", "&s", "&table", "p", "p", "q");
  if (below(generator, 5) == 0) {
    return FORMAT(generator, "%s + u%u(%s & 1) * 8", base, generator->pointer_width,
                  NAMES[any_variable(generator)]);
  }
  return FORMAT(generator, "%s + %s", base, PICK(generator, "0", "0", "0", "8", "8", "4", "1"));
}

static const char *operand(Generator *generator, const char *type) {
  if (generator->uses_memory && below(generator, 3) == 0) {
    return FORMAT(generator, "%s(%s[%s])", type, TYPES[any_variable(generator)],
                  pointer(generator));
  }
  unsigned variable = any_variable(generator);
  return strcmp(type, TYPES[variable]) == 0 ? NAMES[variable]
                                            : FORMAT(generator, "%s(%s)", type, NAMES[variable]);
}

static const char *value(Generator *generator, const char *type) {
  const char *left = below(generator, 6) ? operand(generator, type) : constant(generator, type);
  if (below(generator, 2)) {
    return left;
  }
  const char *right = below(generator, 3) ? constant(generator, type) : operand(generator, type);
  return FORMAT(generator, "(%s %s %s)", left,
                PICK(generator, "+", "+", "-", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"),
                right);
}

static const char *condition(Generator *generator) {
  const char *type = TYPES[any_variable(generator)];
  const char *left = value(generator, type);
  const char *right = below(generator, 3) ? constant(generator, type) : value(generator, type);
  if (generator->uses_memory && below(generator, 4) == 0) {
    left = pointer(generator);
    right = below(generator, 4) ? pointer(generator) : "null";
    if (below(generator, 3) == 0) {
      return FORMAT(generator, "readable(%s, %u)", left, below(generator, 40));
    }
  } else if (below(generator, 8) == 0) {
    return FORMAT(generator, "%s_overflows(%s, %s)", PICK(generator, "add", "subtract", "multiply"),
                  left, right);
  }
  return FORMAT(generator, "%s %s %s", left, PICK(generator, "==", "!=", "<", "<="), right);
}

static void write_memory_statement(Generator *generator) {
  const char *place = pointer(generator);
  const char *other = pointer(generator);
  const char *type = TYPES[any_variable(generator)];
  const char *target = PICK(generator, "p", "q");
  switch (below(generator, 12)) {
  case 0:
    fprintf(generator->stream, "ptr[%s] = %s\n", place, other);
    break;
  case 1:
    fprintf(generator->stream, "ptr[&table + 24] = %s\nr = ptr[%s]\n", other, place);
    break;
  case 2:
    fprintf(generator->stream, "%s = ptr[&table + 24]\n", target);
    break;
  case 3:
    fprintf(generator->stream, "%s = ptr(u%u(%s) ^ %s)\n", target, generator->pointer_width, place,
            PICK(generator, "0", "4"));
    break;
  case 4:
    fprintf(generator->stream, "%s = allocate 48 %s\n", target, PICK(generator, "", "{zeroed}"));
    break;
  case 5:
    fprintf(generator->stream, "copy %s, %s, %u\n", place, other, below(generator, 14));
    break;
  case 6:
    fprintf(generator->stream, "fill %s, %s, %u\n", place, value(generator, "u8"),
            below(generator, 14));
    break;
  case 7:
    fprintf(generator->stream, "%s = %s\n", target, place);
    break;
  default:
    fprintf(generator->stream, "%s[%s] = %s\n", type, place, value(generator, type));
    break;
  }
}

// Nests at most as deep as `depth`.
static void write_statements(Generator *generator, unsigned count, unsigned depth) {
  FILE *stream = generator->stream;
  for (unsigned index = 0; index < count; index++) {
    unsigned variable = any_variable(generator);
    unsigned label = generator->labels++;
    unsigned kind = below(generator, 12);
    if (kind < 4 && depth > 0) {
      fprintf(stream, "if %s goto skip%u\nthen%u:\n", condition(generator), label, label);
      write_statements(generator, 1 + below(generator, 2), depth - 1);
      fprintf(stream, "skip%u:\n", label);
    } else if (kind == 4 && depth > 0) {
      fprintf(stream, "k%u = 0\nloop%u:\n", depth + 1, label);
      write_statements(generator, 1 + below(generator, 3), depth - 1);
      fprintf(stream, "k%u = k%u + 1\nif k%u < %u goto loop%u\nafter%u:\n", depth + 1, depth + 1,
              depth + 1, below(generator, 8) ? 3 : 60, label, label);
    } else if (kind == 5 && generator->has_inputs) {
      fprintf(stream, "%s = input\n", NAMES[variable]);
    } else if (kind == 6) {
      fprintf(stream, "a = call sum(%s & 3, %s)\n", value(generator, "i32"),
              value(generator, "i32"));
    } else if (kind < 10 && generator->uses_memory) {
      write_memory_statement(generator);
    } else {
      fprintf(stream, "%s = %s\n", NAMES[variable], value(generator, TYPES[variable]));
    }
  }
}

static void write_program(Generator *generator) {
  FILE *stream = generator->stream;
  fprintf(stream,
          "ctrbmc-goto 1\npointer_width %u\nglobal g: i32\ninitially 5\n"
          "global table: memory 48 of void\ninitially 4: 9i32\ninitially 24: &table\n"
          "function sum(n: i32, x: i32): i32\nlocal y: i32\nif n <= 0 goto base\nmore:\n"
          "y = call sum(n - 1, x + 1)\nreturn y + n\nbase:\nreturn x\nend\n"
          "function main()\nlocal s: memory 48 of void\nlocal p: ptr\nlocal q: ptr\nlocal r: ptr\n"
          "local k2: i32\nlocal k3: i32\n",
          generator->pointer_width);
  for (size_t index = 0; index + 1 < ARRAY_LENGTH(NAMES); index++) {
    fprintf(stream, "local %s: %s\n", NAMES[index], TYPES[index]);
  }
  fprintf(stream, "declare s\np = &s\nq = &table\n");
  for (size_t index = 0; index + 1 < ARRAY_LENGTH(NAMES); index++) {
    bool is_input = generator->has_inputs && below(generator, 2);
    fprintf(stream, "%s = %s\n", NAMES[index],
            is_input ? "input" : constant(generator, TYPES[index]));
  }
  write_statements(generator, STATEMENTS, 2);
}

static Program *read_program(Generator *generator, const char *start, const char *ending) {
  char *text = FORMAT(generator, "%s%s\nhalt\nend\n", start, ending);
  Diagnostics diagnostics = {.stream = stderr};
  Program *program = text_read_program("random.goto", text, &diagnostics);
  if (!program) {
    fail_msg("%s", text);
  }
  return program;
}

// A condition that holds at the end of one run, or NULL if that run makes an invalid access.
static const char *describe_one_run(Generator *generator, const char *text) {
  Program *program = read_program(generator, text, "");
  Fuzzer fuzzer;
  fuzzer_initialise(&fuzzer, program, 0, 0);
  fuzzer.trial.seed = random_next(&generator->random);
  fuzzer_start(&fuzzer);
  const char *description =
      machine_run(&fuzzer.machine, 1 << 20) == MACHINE_FINISHED ? "true" : NULL;
  VECTOR_EACH(variable, &program->variables) {
    bool is_of_main = !(*variable)->owner || (*variable)->owner == program->entry;
    if (description && is_of_main && type_is_integer((*variable)->type) &&
        (*variable)->name[0] != 'k' && below(generator, 3) > 0) {
      char digits[BITS_TEXT_SIZE];
      Type type = (*variable)->type;
      bits_format(digits, raw_value_bits(type, *machine_variable(&fuzzer.machine, *variable)),
                  type.width, type_is_signed(type));
      description = FORMAT(generator, "%s && %s == %s", description, (*variable)->name, digits);
    }
  }
  fuzzer_free(&fuzzer);
  program_free(program);
  return description;
}

static bool is_proved(const Program *program, bool forgets, uint64_t widest_split) {
  Tracking precision;
  precision_initialise(&precision, program);
  Explorer explorer;
  explorer_initialise(&explorer, program, forgets ? &precision : NULL, widest_split);
  ExploreStop stop = explorer_run(&explorer, WORK);
  for (unsigned round = 0; forgets && round < MOST_ROUNDS; round++) {
    Choices choices = {0};
    bool goes_on = precision.has_changed || (stop == EXPLORE_VIOLATED &&
                                             explorer_trace(&explorer, (Deadline){0}, &choices) &&
                                             refine_precision(&explorer.walker) == REFINE_DONE);
    choices_free(&choices);
    if (!goes_on) {
      break;
    }
    explorer_restart(&explorer);
    stop = explorer_run(&explorer, WORK);
  }
  explorer_free(&explorer);
  precision_free(&precision);
  return stop == EXPLORE_COMPLETE;
}

typedef struct Tally {
  unsigned unsafe;
  unsigned safe;
  unsigned proved[2]; // by whether the search forgets
} Tally;

static void check_program(Generator *generator, const char *text, Tally *tally) {
  const char *description = describe_one_run(generator, text);
  if (!description) {
    return;
  }
  Program *program = read_program(generator, text, FORMAT(generator, "assert !(%s)", description));
  for (unsigned forgets = 0; forgets < 2; forgets++) {
    if (is_proved(program, forgets, below(generator, 2) ? 255 : 0)) {
      fail_msg("proved, forgetting %u:\n%sassert !(%s)", forgets, text, description);
    }
  }
  tally->unsafe++;
  program_free(program);
  if (!generator->has_inputs && !generator->uses_memory) {
    program = read_program(generator, text, FORMAT(generator, "assert %s", description));
    tally->safe++;
    tally->proved[0] += is_proved(program, false, 0);
    tally->proved[1] += is_proved(program, true, 0);
    program_free(program);
  }
}

static void test_no_execution_is_lost(void **state) {
  (void)state;
  Tally tally = {0};
  for (unsigned seed = 0; seed < PROGRAMS; seed++) {
    Generator generator = {.random = {seed},
                           .pointer_width = seed % 3 ? 64 : 32,
                           .uses_memory = seed % 2,
                           .has_inputs = seed % 5 != 0};
    char *text = NULL;
    size_t length = 0;
    generator.stream = open_memstream(&text, &length);
    write_program(&generator);
    fclose(generator.stream);
    check_program(&generator, text, &tally);
    free(text);
    arena_free(&generator.arena);
  }
  assert_true(tally.unsafe > PROGRAMS * 3 / 4);
  assert_true(tally.proved[0] > tally.safe * 9 / 10);
  assert_true(tally.proved[1] > tally.safe * 3 / 4);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_no_execution_is_lost),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
