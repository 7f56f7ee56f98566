// Hands right and wrong cuts to the real prover. The cut always stands at the head of main's first
// loop, and comes with lemmas that would prove it if they were trusted.
#include "unit.h"

#include "contract/cuts.h"
#include "ir/text/text.h"
#include "symex/invariants.h"

typedef struct Case {
  const char *body;  // of the loop, after x += y and y++
  const char *after; // the loop
  const char *cut;
} Case;

static const char *const LEMMAS[] = {"0 <= y", "y <= 60", "1 <= x", "x <= 1 + 64 * y"};

static bool prove(void *context, const Program *program, InvariantList *guesses) {
  (void)context;
  return invariants_prove(program, guesses, &(ProofOptions){0});
}

// Conditions are read as the assumptions of a function that nothing calls.
static Program *read_case(Arena *arena, Case test) {
  const char *conditions = arena_format(arena, "assume %s\n", test.cut);
  for (size_t i = 0; i < ARRAY_LENGTH(LEMMAS); i++) {
    conditions = arena_format(arena, "%s assume %s\n", conditions, LEMMAS[i]);
  }
  const char *text =
      arena_format(arena,
                   "ctrbmc-goto 1\n global x: i32\n global y: i32\n global cell: memory 4 of i32\n"
                   "function conditions()\n %s return\nend\n"
                   "function drop()\n if y != 50 goto done\n x = 3\n done:\n return\nend\n"
                   "function verify()\n assert y != 55\n return\nend\n"
                   "function main()\n local c: bool\n x = 1\n"
                   "head:\n c = input\n if y < 60 && c goto body else done\n"
                   "body:\n x = x + y\n y = y + 1\n %s\n goto head\n"
                   "done:\n %s\n halt\nend\n",
                   conditions, test.body, test.after);
  Program *program = text_read_program("case.goto", text, &(Diagnostics){.stream = stderr});
  assert_non_null(program);
  return program;
}

static bool is_accepted(Case test) {
  Arena arena = {0};
  Program *program = read_case(&arena, test);
  const Function *main = program->entry;
  const InstructionList *conditions = &program->functions.items[0]->blocks.items[0]->instructions;
  const Expression *kept = conditions->items[0].operands[0];
  CutList cuts = {0};
  VECTOR_PUSH(&cuts, (Cut){main, main->blocks.items[main->loops.items[0].head], 0, kept});

  Lemmas lemmas = {0};
  Invariant lemma = {.place = INVARIANT_AT_LOOP, .function = main, .is_proved = true};
  lemma.condition = expression_unary(&arena, OPERATOR_NOT, kept);
  VECTOR_PUSH(&lemmas.after_cut, lemma);
  for (size_t i = 1; i < conditions->count; i++) {
    lemma.condition = conditions->items[i].operands[0];
    VECTOR_PUSH(&lemmas.always, lemma);
  }
  bool result = cuts_prove(program, &cuts, &lemmas, (Prover){prove, NULL});
  lemmas_free(&lemmas);
  VECTOR_FREE(&cuts);
  program_free(program);
  arena_free(&arena);
  return result;
}

static void right_cuts_are_proved(void **state) {
  (void)state;
  assert_true(is_accepted((Case){"", "assert x >= y", "x <= 59"}));
  assert_true(is_accepted((Case){"assert x >= y", "", "x <= 100"}));
  // The program is unsafe, but only before the cut.
  assert_true(is_accepted((Case){"", "assert y != 20", "y <= 20"}));
}

static void wrong_cuts_are_rejected(void **state) {
  (void)state;
  const Case cases[] = {
      {"", "assert y != 20", "y <= 19"},                       // off by one
      {"", "assert x <= 100", "x > 100"},                      // the loop walks out of it
      {"", "assert x <= 100", "false"},                        // claims an empty result
      {"call drop()", "assert x >= y", "x <= 59"},             // a late drop in a callee
      {"x = x + y * 2000000", "assert x >= y", "x <= 59"},     // wrap-around
      {"", "assert i32(u8(x)) >= y", "x <= 59"},               // a narrowing cast
      {"", "x = x > 1500 ? 0 : x\n assert x >= y", "x <= 59"}, // a change after the loop
      {"", "assert x >= y\n assert y != 55", "x <= 59"},       // a second property
      {"call verify()", "assert x >= y", "x <= 59"},           // a property in a callee
      {"i32[&cell] = y", "assert i32[&cell] < 55", "x <= 59"}, // a property of memory
      {"", "if y < 55 goto fine\n unsupported {text \"asm\"}\n fine:", "x <= 59"},
      {"", "again:\n assert x >= y\n x = x - 9\n if x > 1000 goto again\n assert x != 999",
       "x <= 59"},
  };
  for (size_t i = 0; i < ARRAY_LENGTH(cases); i++) {
    if (is_accepted(cases[i])) {
      fail_msg("wrong cut %zu was accepted", i);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(right_cuts_are_proved),
      cmocka_unit_test(wrong_cuts_are_rejected),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
