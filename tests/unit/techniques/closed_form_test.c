// Random loops over four- and six-bit numbers end in the same state with closed forms as without.
#include "interpreter/replay.h"
#include "ir/text/text.h"
#include "ir/validate.h"
#include "support/random.h"
#include "techniques/closed-form/closed_form.h"
#include "unit.h"

enum {
  PROGRAMS = 300,
  RUNS = 24,
  VARIABLES = 4,
  // A run that is longer is taken to be endless.
  MOST_BRANCHES = 3000,
  PROBED_VISITS = 24,
  PROBED_ITERATIONS = 128,
};

typedef struct Generator {
  Random random;
  Arena arena;
  FILE *stream;
  const char *types[VARIABLES];
  bool is_nested;
} Generator;

static unsigned below(Generator *generator, unsigned limit) {
  return (unsigned)random_below(&generator->random, limit);
}

static const char *term(Generator *generator, const char *type, unsigned depth) {
  Arena *arena = &generator->arena;
  unsigned form = below(generator, depth > 0 ? 7 : 4);
  if (form < 4) {
    return form < 2 ? arena_format(arena, "%s(%d)", type, (int)below(generator, 9) - 4)
                    : arena_format(arena, "%s(v%u)", type, below(generator, VARIABLES));
  }
  const char *first = term(generator, type, depth - 1);
  return arena_format(arena, "(%s %c %s)", first, "+-*"[form - 4], term(generator, type, 0));
}

static const char *comparison(Generator *generator, unsigned variable) {
  static const char *const symbols[] = {"<", "<=", ">", ">=", "!=", "!=", "=="};
  const char *type = generator->types[below(generator, 4) ? variable : below(generator, VARIABLES)];
  const char *symbol = symbols[below(generator, ARRAY_LENGTH(symbols))];
  return arena_format(&generator->arena, "%s(v%u) %s %s", type, variable, symbol,
                      term(generator, type, 1));
}

static void update(Generator *generator, unsigned variable) {
  const char *type = generator->types[variable];
  const char *value = term(generator, type, below(generator, 2));
  if (below(generator, 8) == 0) {
    fprintf(generator->stream, "v%u = %s\n", variable, value);
  } else {
    fprintf(generator->stream, "v%u = v%u + %s\n", variable, variable, value);
  }
}

static void loop(Generator *generator, unsigned level) {
  FILE *stream = generator->stream;
  fprintf(stream, "head%u:\nif !(%s) goto out%u\n", level, comparison(generator, level), level);
  if (below(generator, 3) == 0) {
    fprintf(stream, "if %s goto skip%u\n", comparison(generator, level), level);
    update(generator, below(generator, VARIABLES));
    fprintf(stream, "skip%u:\n", level);
  }
  if (level == 0 && generator->is_nested) {
    fprintf(stream, "v1 = %s\n", term(generator, generator->types[1], 0));
    loop(generator, 1);
  } else if (!generator->is_nested && below(generator, 2) == 0) {
    fprintf(stream, "assert %s", comparison(generator, below(generator, VARIABLES)));
    fprintf(stream, " || %s\n", below(generator, 2) ? "false" : comparison(generator, 0));
  }
  if (below(generator, 2)) {
    update(generator, 2);
  }
  update(generator, level);
  fprintf(stream, "goto head%u\nout%u:\n", level, level);
}

static Program *generate(uint64_t seed) {
  static const char *const types[] = {"u4", "i4", "u4", "i4", "u6", "i6"};
  char *text;
  size_t length;
  Generator generator = {
      .random = {seed}, .stream = open_memstream(&text, &length), .is_nested = seed % 3 == 0};
  fputs("ctrbmc-goto 1\n", generator.stream);
  for (unsigned i = 0; i < VARIABLES; i++) {
    generator.types[i] = types[below(&generator, ARRAY_LENGTH(types))];
    fprintf(generator.stream, "global v%u: %s {external}\n", i, generator.types[i]);
  }
  fputs("function main()\n", generator.stream);
  loop(&generator, 0);
  fputs("unsupported {text \"the end\"}\nend\n", generator.stream);
  fclose(generator.stream);
  Program *program = text_read_program("random", text, &(Diagnostics){.stream = stderr});
  assert_non_null(program);
  arena_free(&generator.arena);
  free(text);
  return program;
}

typedef struct Outcome {
  const Program *program;
  ReplayEnd end;
  unsigned branches;
  Bits values[VARIABLES];
} Outcome;

static bool observe(void *context, Replay *replay, const ReplayEvent *event) {
  Outcome *outcome = context;
  if (event->kind == REPLAY_EVENT_BEFORE && event->instruction &&
      event->instruction->kind == INSTRUCTION_UNSUPPORTED) {
    Arena arena = {0};
    for (unsigned i = 0; i < VARIABLES; i++) {
      ConcreteValue value;
      assert_true(replay_evaluate(
          replay, expression_variable(&arena, outcome->program->globals.items[i]), &value));
      outcome->values[i] = value.bits;
    }
    arena_free(&arena);
  }
  return event->kind != REPLAY_EVENT_BRANCH || ++outcome->branches < MOST_BRANCHES;
}

// Which iteration one run of one site picks. All other runs pick none.
typedef struct Probe {
  uint32_t site;
  uint32_t visit;
  uint32_t iteration;
} Probe;

static Outcome run(const Program *program, uint64_t inputs, Probe probe) {
  Choices choices = {0};
  for (uint32_t site = 0; site < program->site_count; site++) {
    Choice choice = {.site = site, .value = ~(Bits)0};
    if (site < VARIABLES) {
      choice.value = bits_truncate(inputs >> 8 * site, program->globals.items[site]->type.width);
    } else if (site == probe.site) {
      for (uint32_t i = 0; i < probe.visit; i++) {
        VECTOR_PUSH(&choices.choices, choice);
      }
      VECTOR_PUSH(&choices.choices, (Choice){.site = site, .value = probe.iteration});
    }
    choice.repeats = MOST_BRANCHES;
    VECTOR_PUSH(&choices.choices, choice);
  }
  Outcome outcome = {.program = program};
  outcome.end = replay_run(program, &choices, observe, &outcome, (Deadline){0}).end;
  choices_free(&choices);
  return outcome;
}

static bool some_probe_violates(const Program *program, uint64_t inputs, uint32_t visits) {
  for (uint32_t visit = 0; visit < visits; visit++) {
    for (uint32_t iteration = 0; iteration < PROBED_ITERATIONS; iteration++) {
      for (uint32_t site = VARIABLES; site < program->site_count; site++) {
        if (run(program, inputs, (Probe){site, visit, iteration}).end == REPLAY_VIOLATED) {
          return true;
        }
      }
    }
  }
  return false;
}

static bool agree(const Outcome *plain, const Outcome *fast, uint64_t inputs) {
  if (plain->end == REPLAY_STOPPED) {
    return true;
  }
  if (plain->end == REPLAY_VIOLATED) {
    return fast->end == REPLAY_VIOLATED || plain->branches > 3 * PROBED_VISITS ||
           some_probe_violates(fast->program, inputs, PROBED_VISITS * 2);
  }
  bool same = fast->end == plain->end;
  for (unsigned i = 0; i < VARIABLES; i++) {
    same &= plain->values[i] == fast->values[i];
  }
  Probe probe = {VARIABLES, 0, (uint32_t)(inputs >> 60)};
  return fast->end == REPLAY_STOPPED
             ? plain->branches > MOST_BRANCHES / 16
             : same && run(fast->program, inputs, probe).end != REPLAY_VIOLATED;
}

static void random_loops_end_alike(void **state) {
  (void)state;
  const char *wanted = getenv("CTRBMC_RANDOM_PROGRAMS");
  unsigned count = wanted ? (unsigned)strtoul(wanted, NULL, 10) : PROGRAMS;
  unsigned shortened = 0;
  for (uint64_t seed = 0; seed < count; seed++) {
    Program *original = generate(seed);
    Program *accelerated = program_clone(original);
    unsigned loops = closed_form_apply(accelerated, (Deadline){0});
    assert_true(validate_program(accelerated, &(Diagnostics){.stream = stderr}));
    Random random = {seed};
    for (unsigned i = 0; loops > 0 && i < RUNS; i++) {
      uint64_t inputs = random_next(&random);
      Outcome plain = run(original, inputs, (Probe){0});
      Outcome fast = run(accelerated, inputs, (Probe){0});
      if (!agree(&plain, &fast, inputs)) {
        text_write_program(stderr, accelerated);
        fail_msg("seed %u, inputs %x: end %d became %d", (unsigned)seed, (unsigned)inputs,
                 plain.end, fast.end);
      }
      shortened += plain.end != REPLAY_STOPPED && fast.branches < plain.branches;
    }
    program_free(accelerated);
    program_free(original);
  }
  assert_true(shortened > count);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(random_loops_end_alike)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
