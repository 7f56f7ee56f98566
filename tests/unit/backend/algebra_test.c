// Word-level reasoning proves the usual inductive steps, and never refutes what has a solution.
#include "unit.h"

#include "backend/algebra.h"
#include "backend/algebra/prover.h"
#include "backend/solving/engine.h"
#include "random_terms.h"

// Shorthand, for a TermStore named `store`.
#define NUMBER(like, value) term_constant(store, term_width(store, like), (Bits)(value))
#define ADD(left, right) term_add(store, left, right)
#define SUBTRACT(left, right) term_subtract(store, left, right)
#define MULTIPLY(left, right) term_multiply(store, left, right)
#define TIMES(factor, value) MULTIPLY(NUMBER(value, factor), value)
#define NEXT(value) ADD(value, NUMBER(value, 1))
#define EQUAL(left, right) term_equal(store, left, right)
#define LESS(left, right) term_less(store, true, left, right)
#define NOT(value) term_not(store, value)
#define REFUTES(...)                                                                               \
  algebra_refutes(store, (Term[]){__VA_ARGS__}, ARRAY_LENGTH(((Term[]){__VA_ARGS__})),             \
                  (Deadline){0})

static int create_store(void **state) {
  *state = term_store_create();
  return 0;
}

static int free_store(void **state) {
  term_store_free(*state);
  return 0;
}

static void a_product_invariant_survives_branches(void **state) {
  TermStore *store = *state;
  Term x = term_variable(store, 32, 0);
  Term y = term_variable(store, 32, 1);
  Term u = term_variable(store, 32, 2);
  Term v = term_variable(store, 32, 3);
  Term product = TIMES(2, MULTIPLY(term_variable(store, 32, 4), term_variable(store, 32, 5)));
  Term guard = EQUAL(ADD(MULTIPLY(x, u), MULTIPLY(y, v)), product);
  Term violated = TERM_FALSE;
  for (unsigned round = 0; round < 40; round++) {
    Term is_greater = LESS(y, x);
    Term next[] = {term_ite(store, is_greater, SUBTRACT(x, y), x),
                   term_ite(store, is_greater, y, SUBTRACT(y, x)),
                   term_ite(store, is_greater, u, ADD(u, v)),
                   term_ite(store, is_greater, ADD(v, u), v)};
    guard = term_and(store, guard, NOT(EQUAL(x, y)));
    x = next[0];
    y = next[1];
    u = next[2];
    v = next[3];
    Term holds = EQUAL(ADD(MULTIPLY(x, u), MULTIPLY(y, v)), product);
    violated = term_or(store, violated, term_and(store, guard, NOT(holds)));
    guard = term_and(store, guard, holds);
  }
  assert_true(REFUTES(violated));
}

static void even_coefficients_are_not_cancelled(void **state) {
  TermStore *store = *state;
  Term x = term_variable(store, 64, 0);
  Term y = term_variable(store, 64, 1);
  Term square = MULTIPLY(y, y);
  assert_false(REFUTES(EQUAL(TIMES(2, x), TIMES(2, square)), NOT(EQUAL(x, square))));
  assert_true(REFUTES(EQUAL(TIMES(3, x), TIMES(3, square)), NOT(EQUAL(x, square))));
  assert_true(
      REFUTES(EQUAL(TIMES(2, x), TIMES(2, square)), NOT(EQUAL(TIMES(6, x), TIMES(6, square)))));
}

static void a_bound_with_a_large_factor_is_inductive(void **state) {
  TermStore *store = *state;
  Term x = term_variable(store, 32, 0);
  Term y = term_variable(store, 32, 1);
  Term natural = term_and(store, NOT(LESS(x, NUMBER(x, 0))), NOT(LESS(y, NUMBER(y, 0))));
  Term before = NOT(LESS(NEXT(TIMES(29999, y)), x));
  Term fails = LESS(NEXT(TIMES(29999, NEXT(y))), ADD(x, y));
  assert_true(REFUTES(natural, before, LESS(y, NUMBER(y, 30000)), fails));
  assert_false(REFUTES(natural, before, LESS(y, NUMBER(y, 30001)), fails));
}

static void sums_keep_their_order_only_without_wrapping(void **state) {
  TermStore *store = *state;
  Term i = term_variable(store, 64, 0);
  Term k = term_variable(store, 64, 1);
  Term n = term_variable(store, 64, 2);
  Term zero = NUMBER(i, 0);
  assert_true(REFUTES(EQUAL(ADD(i, k), n), NOT(LESS(i, zero)), LESS(i, n), NOT(LESS(zero, k))));
  assert_false(REFUTES(EQUAL(ADD(i, k), n), LESS(i, n), NOT(LESS(zero, k))));
}

static void bounds_decide_which_sums_extend(void **state) {
  TermStore *store = *state;
  Term i = term_variable(store, 32, 0);
  Term n = term_variable(store, 32, 1);
  Term step = term_variable(store, 64, 2);
  Term sum = term_variable(store, 64, 3);
  Term before = EQUAL(sum, MULTIPLY(term_resize(store, true, i, 64), step));
  Term after = EQUAL(ADD(sum, step), MULTIPLY(term_resize(store, true, NEXT(i), 64), step));
  Term at_end = EQUAL(sum, MULTIPLY(term_resize(store, true, n, 64), step));
  assert_true(REFUTES(before, LESS(i, n), NOT(after)));
  assert_false(REFUTES(before, NOT(after)));
  assert_true(REFUTES(before, NOT(LESS(i, n)), NOT(LESS(n, i)), NOT(at_end)));
}

// A comparison of two samples that is true under the first assignment.
static Term true_comparison(Samples *samples) {
  TermStore *store = samples->store;
  for (;;) {
    const Sample *left = &samples->all.items[random_below(&samples->random, samples->all.count)];
    const Sample *right = &samples->all.items[random_below(&samples->random, samples->all.count)];
    if (left->is_array || right->is_array || left->width != right->width) {
      continue;
    }
    Bits first = left->values[0][0];
    Bits second = right->values[0][0];
    Term other = right->term;
    if (random_below(&samples->random, 2)) {
      Bits shift = first - second + random_below(&samples->random, 3) - 1;
      other = ADD(other, NUMBER(other, shift));
      second = bits_truncate(second + shift, left->width);
    }
    unsigned kind = random_below(&samples->random, 3);
    bool holds = kind == 2 ? first == second : bits_less(first, second, left->width, kind);
    Term comparison =
        kind == 2 ? EQUAL(left->term, other) : term_less(store, kind, left->term, other);
    return holds ? comparison : NOT(comparison);
  }
}

static void satisfiable_conditions_are_never_refuted(void **state) {
  (void)state;
  static const unsigned widths[] = {2, 3, 4, 8, 32, 64, 128};
  for (uint64_t seed = 0; seed < seed_count(700); seed++) {
    Samples samples = samples_create(seed, widths[seed % ARRAY_LENGTH(widths)], 20 + seed % 50);
    Term conditions[16];
    for (size_t i = 0; i < ARRAY_LENGTH(conditions); i++) {
      conditions[i] = true_comparison(&samples);
    }
    TermList lemmas = {0};
    if (prover_refutes(samples.store, conditions, ARRAY_LENGTH(conditions),
                       (ProverLimits){.work = 1000000}, &lemmas)) {
      fail_msg("seed %d", (int)seed);
    }
    VECTOR_FREE(&lemmas);
    samples_free(&samples);
  }
}

// Bit-blasts the negation of each lemma, which checks the reasons that refutations give.
static void lemmas_always_hold(void **state) {
  (void)state;
  size_t checked = 0;
  for (uint64_t seed = 0; seed < seed_count(300); seed++) {
    Samples samples = samples_create(seed, 3 + seed % 4, 20 + seed % 30);
    TermStore *store = samples.store;
    Term conditions[12];
    for (size_t i = 0; i < ARRAY_LENGTH(conditions); i++) {
      Term first = true_comparison(&samples);
      conditions[i] = term_or(store, NOT(first), NOT(true_comparison(&samples)));
    }
    TermList lemmas = {0};
    prover_refutes(store, conditions, ARRAY_LENGTH(conditions),
                   (ProverLimits){.work = 1000000, .failures = 20}, &lemmas);
    Engine *engine = sat_engine_create(store);
    Model model = {.store = store};
    VECTOR_EACH(lemma, &lemmas) {
      Term negation = NOT(*lemma);
      assert_int_equal(engine->check(engine, &negation, 1, (SolverLimits){0}, &model),
                       SOLVER_UNSATISFIABLE);
      checked++;
    }
    engine->free(engine);
    VECTOR_FREE(&lemmas);
    samples_free(&samples);
  }
  assert_true(checked > 100);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_product_invariant_survives_branches),
      cmocka_unit_test(even_coefficients_are_not_cancelled),
      cmocka_unit_test(a_bound_with_a_large_factor_is_inductive),
      cmocka_unit_test(sums_keep_their_order_only_without_wrapping),
      cmocka_unit_test(bounds_decide_which_sums_extend),
      cmocka_unit_test(satisfiable_conditions_are_never_refuted),
      cmocka_unit_test(lemmas_always_hold),
  };
  return cmocka_run_group_tests(tests, create_store, free_store);
}
