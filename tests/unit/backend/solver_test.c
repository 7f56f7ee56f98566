// Both back ends against plain evaluation and against each other, and their limits.
#include "unit.h"

#include "backend/bisection/bisection.h"
#include "backend/solving/engine.h"
#include "random_terms.h"

static const SolverLimits NO_LIMITS = {0};

static Term differs_anywhere(Samples *samples, unsigned assignment) {
  TermStore *store = samples->store;
  Term differs = TERM_FALSE;
  VECTOR_EACH(sample, &samples->all) {
    if (!sample->is_array) {
      Term value = term_constant(store, sample->width, sample->values[assignment][0]);
      differs = term_or(store, differs, term_not(store, term_equal(store, sample->term, value)));
    }
  }
  return differs;
}

// Asks one engine, with no shortcut before it, and checks its model.
static SolverAnswer ask(Engine *engine, TermStore *store, const Term *conditions, size_t count) {
  Model model = {.store = store};
  SolverAnswer answer = engine->check(engine, conditions, count, NO_LIMITS, &model);
  assert_true(answer == SOLVER_UNSATISFIABLE || model_satisfies(&model, conditions, count));
  model_clear(&model);
  return answer;
}

static void check_values(Samples *samples, Engine *engine) {
  TermStore *store = samples->store;
  for (unsigned assignment = 0; assignment < 2; assignment++) {
    TermList conditions = samples_pin(samples, assignment);
    Term differs = differs_anywhere(samples, assignment);
    VECTOR_PUSH(&conditions, differs);
    assert_int_equal(ask(engine, store, conditions.items, conditions.count), SOLVER_UNSATISFIABLE);
    VECTOR_LAST(&conditions) = term_not(store, differs);
    assert_int_equal(ask(engine, store, conditions.items, conditions.count), SOLVER_SATISFIABLE);
    VECTOR_FREE(&conditions);
  }
  engine->free(engine);
}

static void encodings_compute_the_values(void **state) {
  (void)state;
  static const unsigned widths[] = {2, 3, 4, 5, 8, 13, 32};
  for (uint64_t seed = 0; seed < seed_count(70); seed++) {
    Samples samples = samples_create(seed, widths[seed % ARRAY_LENGTH(widths)], 100);
    check_values(&samples, sat_engine_create(samples.store));
    if (solver_is_available(SOLVER_BOOLECTOR) && samples.width <= 8) {
      check_values(&samples, boolector_engine_create(samples.store));
    }
    samples_free(&samples);
  }
}

static Term random_condition(Samples *samples) {
  for (;;) {
    const Sample *sample = &samples->all.items[random_below(&samples->random, samples->all.count)];
    if (!sample->is_array && !term_is_constant(samples->store, sample->term)) {
      Bits value = sample->values[random_below(&samples->random, ASSIGNMENTS)][0];
      return term_equal(samples->store, sample->term,
                        term_constant(samples->store, sample->width, value));
    }
  }
}

static void check_bisection(TermStore *store, const Term *conditions, size_t count,
                            SolverAnswer expected) {
  Bisection *bisection = bisection_create(store, conditions, count);
  Model model = {.store = store};
  SolverAnswer answer =
      bisection ? bisection_run(bisection, 100000, (Deadline){0}, &model) : SOLVER_UNKNOWN;
  assert_true(answer == SOLVER_UNKNOWN || answer == expected);
  assert_true(answer != SOLVER_SATISFIABLE || model_satisfies(&model, conditions, count));
  model_clear(&model);
  bisection_free(bisection);
}

static void all_methods_agree(void **state) {
  (void)state;
  for (uint64_t seed = 0; seed < seed_count(100); seed++) {
    Samples samples = samples_create(seed, 2 + seed % 4, seed % 3 ? 150 : 60);
    TermStore *store = samples.store;
    Solver *solver = solver_create(store, SOLVER_CADICAL);
    Engine *engines[] = {sat_engine_create(store), boolector_engine_create(store)};
    for (unsigned query = 0; query < 8; query++) {
      Term conditions[5];
      size_t count = 1 + query % ARRAY_LENGTH(conditions);
      for (size_t i = 0; i < count; i++) {
        conditions[i] = random_condition(&samples);
      }
      SolverAnswer answer = solver_check(solver, conditions, count, NO_LIMITS);
      for (size_t i = 0; i < ARRAY_LENGTH(engines) && engines[i]; i++) {
        assert_int_equal(ask(engines[i], store, conditions, count), answer);
      }
      check_bisection(store, conditions, count, answer);
    }
    for (size_t i = 0; i < ARRAY_LENGTH(engines) && engines[i]; i++) {
      engines[i]->free(engines[i]);
    }
    solver_free(solver);
    samples_free(&samples);
  }
}

// More writes than are unfolded at once, so the lemmas have to find the one that matters.
static void long_chains_of_writes_are_refined(void **state) {
  (void)state;
  const unsigned elements = 3000;
  TermStore *store = term_store_create();
  Term array = term_array_variable(store, 16, 16, 0);
  for (unsigned i = 0; i < elements; i++) {
    array = term_array_write(store, array, term_constant(store, 16, i),
                             term_constant(store, 16, 3 * i));
  }
  Term index = term_variable(store, 16, 0);
  Term element = term_array_read(store, array, index);
  Term conditions[] = {term_less(store, false, index, term_constant(store, 16, elements)),
                       term_equal(store, element, term_constant(store, 16, 900))};
  Solver *solver = solver_create(store, SOLVER_CADICAL);
  assert_int_equal(solver_check(solver, conditions, 2, NO_LIMITS), SOLVER_SATISFIABLE);
  assert_true(solver_value(solver, index) == 300);
  conditions[1] = term_equal(store, element, term_constant(store, 16, 901));
  assert_int_equal(solver_check(solver, conditions, 2, NO_LIMITS), SOLVER_UNSATISFIABLE);
  solver_free(solver);
  term_store_free(store);
}

// Enough easy queries on one growing formula that they come to share an instance.
static void a_long_series_of_queries_is_answered(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Engine *engine = sat_engine_create(store);
  Term start = term_variable(store, 32, 0);
  Term value = start;
  Term none_chosen = TERM_TRUE;
  for (unsigned step = 1; step <= 200; step++) {
    Term choice = term_variable(store, 1, step);
    value = term_ite(store, choice, term_variable(store, 32, step), value);
    none_chosen = term_and(store, none_chosen, term_not(store, choice));
    Term conditions[] = {term_equal(store, value, term_constant(store, 32, 0x12345678 + step)),
                         none_chosen, term_equal(store, start, term_constant(store, 32, 0))};
    assert_int_equal(ask(engine, store, conditions, 2), SOLVER_SATISFIABLE);
    assert_int_equal(ask(engine, store, conditions, 3), SOLVER_UNSATISFIABLE);
  }
  engine->free(engine);
  term_store_free(store);
}

static Term factors(TermStore *store, unsigned width, Bits product) {
  Bits high = bits_mask(width / 2);
  Term first = term_bounded_variable(store, width, 0, false, 2, high);
  Term second = term_bounded_variable(store, width, 1, false, 2, high);
  return term_equal(store, term_multiply(store, first, second),
                    term_constant(store, width, product));
}

static void a_query_resumes_after_its_budget(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term prime = factors(store, 28, 100000007);
  Solver *solver = solver_create(store, SOLVER_CADICAL);
  unsigned stops = 0;
  SolverAnswer answer;
  while ((answer = solver_check(solver, &prime, 1, (SolverLimits){.conflicts = 50})) ==
         SOLVER_UNKNOWN) {
    stops++;
  }
  assert_int_equal(answer, SOLVER_UNSATISFIABLE);
  assert_true(stops > 0);
  solver_free(solver);
  term_store_free(store);
}

static void a_stopped_solver_can_go_on(void **state) {
  (void)state;
  for (SolverKind kind = SOLVER_CADICAL; kind <= SOLVER_BOOLECTOR && solver_is_available(kind);
       kind++) {
    TermStore *store = term_store_create();
    Term hard = factors(store, 64, ((Bits)1 << 61) - 1);
    Term easy = factors(store, 16, 143);
    Solver *solver = solver_create(store, kind);
    SolverLimits brief = {
        .deadline = deadline_within((Deadline){.pacer = &(Pacer){0}}, WORK_MILLISECONDS(50))};
    assert_int_equal(solver_check(solver, &hard, 1, brief), SOLVER_UNKNOWN);
    assert_int_equal(solver_check(solver, &easy, 1, NO_LIMITS), SOLVER_SATISFIABLE);
    Term unreached = term_bounded_variable(store, 32, 7, true, 5, 9);
    assert_in_range(solver_value(solver, unreached), 5, 9);
    solver_free(solver);
    term_store_free(store);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(encodings_compute_the_values),
      cmocka_unit_test(all_methods_agree),
      cmocka_unit_test(long_chains_of_writes_are_refined),
      cmocka_unit_test(a_long_series_of_queries_is_answered),
      cmocka_unit_test(a_query_resumes_after_its_budget),
      cmocka_unit_test(a_stopped_solver_can_go_on),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
