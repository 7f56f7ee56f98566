// Seeded programs with arbitrary control flow and recursion, on which all that the analyses claim
// is asserted and then run. They reach shapes that C programs seldom have.
#include "unit.h"

#include "analysis/intervals/claims.h"
#include "contract/plan.h"
#include "interpreter/replay.h"
#include "ir/text/text.h"
#include "support/random.h"

enum {
  PROGRAMS = 400,
  RUNS = 12,
  STEPS = 300,
  CHOICES_PER_SITE = 24,
  FUNCTIONS = 3,
  BLOCKS = 6,
  SMALL_BUDGET = 3000, // runs short on many of the programs
};

typedef struct Writer {
  FILE *stream;
  Random *random;
} Writer;

static unsigned pick(const Writer *writer, unsigned count) {
  return (unsigned)random_below(writer->random, count);
}

static const char *variable(const Writer *writer) {
  static const char *const names[] = {"a", "b", "a", "b", "g", "h"};
  return names[pick(writer, ARRAY_LENGTH(names))];
}

static void write_operand(const Writer *writer) {
  if (pick(writer, 3) == 0) {
    fputs(variable(writer), writer->stream);
  } else {
    fprintf(writer->stream, "%u", pick(writer, pick(writer, 4) ? 6 : 100));
  }
}

static void write_binary(const Writer *writer, const char *left, bool is_condition) {
  static const char *const arithmetic[] = {"+", "+", "+", "-", "-", "*", "/", "%", "&", ">>"};
  static const char *const comparisons[] = {"<", "<=", ">", ">=", "==", "!="};
  fprintf(writer->stream, "%s %s ", left,
          is_condition ? comparisons[pick(writer, ARRAY_LENGTH(comparisons))]
                       : arithmetic[pick(writer, ARRAY_LENGTH(arithmetic))]);
  write_operand(writer);
}

static void write_instruction(const Writer *writer) {
  const char *target = variable(writer);
  unsigned kind = pick(writer, 16);
  if (kind == 0) {
    fprintf(writer->stream, "%s = input", target);
  } else if (kind < 3) {
    fprintf(writer->stream, "%s = call f%u(", target, pick(writer, FUNCTIONS));
    write_binary(writer, variable(writer), false);
    fputs(")", writer->stream);
  } else if (kind < 5) {
    fprintf(writer->stream, "%s = ", target);
    write_operand(writer);
  } else if (kind == 5) {
    fprintf(writer->stream, "assert %s != %u", target, pick(writer, 40));
  } else {
    fprintf(writer->stream, "%s = ", target);
    write_binary(writer, pick(writer, 4) ? target : variable(writer), false);
  }
  fputs("\n", writer->stream);
}

static void write_body(const Writer *writer, const char *ending) {
  for (unsigned block = 0; block < BLOCKS; block++) {
    fprintf(writer->stream, "l%u:\n", block);
    for (unsigned count = pick(writer, 3); count > 0; count--) {
      write_instruction(writer);
    }
    fputs("c = input\n if ", writer->stream);
    write_binary(writer, variable(writer), true);
    fprintf(writer->stream, "%s goto l%u\n", pick(writer, 2) ? " && c" : "",
            pick(writer, BLOCKS + 1));
  }
  fprintf(writer->stream, "l%u:\n %s\nend\n", BLOCKS, ending);
}

static Program *random_program(Random *random) {
  char *text = NULL;
  size_t length = 0;
  Writer writer = {open_memstream(&text, &length), random};
  const char *type = pick(&writer, 2) ? "i8" : "u8";
  fprintf(writer.stream, "ctrbmc-goto 1\n global g: %s\n global h: %s\n", type, type);
  for (unsigned i = 0; i < FUNCTIONS; i++) {
    fprintf(writer.stream, "function f%u(a: %s): %s\n local b: %s\n local c: bool\n b = 1\n", i,
            type, type, type);
    write_body(&writer, "return b");
  }
  fprintf(writer.stream,
          "function main()\n local a: %s\n local b: %s\n local c: bool\n a = 0\n b = 1\n", type,
          type);
  write_body(&writer, "assert a != 9\n halt");
  fclose(writer.stream);
  Program *program = text_read_program("random.goto", text, &(Diagnostics){.stream = stderr});
  free(text);
  assert_non_null(program);
  return program;
}

// Frees `claims`. Only the properties of `original` may fail.
static void run_claims(const Program *original, Program *claims, Random *random) {
  for (unsigned run = 0; run < RUNS; run++) {
    Choices choices = {0};
    for (uint32_t i = 0; i < original->site_count * CHOICES_PER_SITE; i++) {
      VECTOR_PUSH(&choices.choices, (Choice){.site = i / CHOICES_PER_SITE,
                                             .value = random_below(random, UINT8_MAX + 1)});
    }
    ReplayResult result = replay_run_briefly(claims, &choices, STEPS, (Deadline){0});
    choices_free(&choices);
    if (result.end == REPLAY_VIOLATED && result.property >= original->properties.count) {
      text_write_program(stderr, claims);
      fail_msg("a claim does not hold");
    }
  }
  program_free(claims);
}

static void check_plan(const Intervals *plain, Random *random) {
  const Program *program = intervals_program(plain);
  Plan plan = plan_make(plain, &(PlanOptions){0});
  assert_false(plan.cuts_are_proved);
  if (plan.danger) {
    Lemmas claims = danger_claims(plan.danger);
    run_claims(program, cuts_assert_lemmas(program, &plan.cuts, &claims), random);
    lemmas_free(&claims);
  }
  plan_free(&plan);
}

static void claims_hold_in_every_run(void **state) {
  (void)state;
  unsigned analysed = 0;
  for (uint64_t seed = 0; seed < PROGRAMS; seed++) {
    Random random = {seed};
    Program *program = random_program(&random);
    Effects *effects = effects_compute(program);
    IntervalOptions options = {.budget = seed % 2 ? SMALL_BUDGET : 0};
    Intervals *intervals = intervals_compute(program, effects, &options);
    if (intervals) {
      analysed++;
      run_claims(program, claims_assert(intervals), &random);
    }
    if (intervals && seed % 2) {
      check_plan(intervals, &random);
    }
    intervals_free(intervals);
    effects_free(effects);
    program_free(program);
  }
  assert_true(analysed > PROGRAMS / 2);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(claims_hold_in_every_run)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
