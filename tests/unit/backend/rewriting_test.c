// Rewriting and envelope against plain evaluation, and the simplifications that the executor counts
// on.
#include "unit.h"

#include "backend/terms/store.h"
#include "random_terms.h"

typedef struct Assignment {
  const Samples *samples;
  unsigned number;
} Assignment;

static bool read_variable(void *context, Term variable, Bits *value) {
  const Assignment *assignment = context;
  const Sample *sample = assignment->samples->all.items;
  while (sample->term != variable) {
    sample++;
  }
  *value = sample->values[assignment->number][0];
  return true;
}

static void check_overflow_tests(Model *model, TermStore *store, const Sample *left,
                                 const Sample *right, unsigned number) {
  Bits first = left->values[number][0];
  Bits second = right->values[number][0];
  for (unsigned is_signed = 0; is_signed < 2; is_signed++) {
    assert_true(model_value(model, term_add_overflows(store, is_signed, left->term, right->term)) ==
                bits_add_overflows(first, second, left->width, is_signed));
    Term test = term_subtract_overflows(store, is_signed, left->term, right->term);
    assert_true(model_value(model, test) ==
                bits_subtract_overflows(first, second, left->width, is_signed));
  }
}

static void check_assignment(const Samples *samples, unsigned number, uint64_t seed) {
  Assignment assignment = {samples, number};
  Model model = {.store = samples->store, .read_variable = read_variable, .engine = &assignment};
  for (size_t i = 0; i < samples->variable_count * CELLS; i++) {
    const Sample *sample = &samples->all.items[i / CELLS];
    model_set_element(&model, (ArrayElement){.array = sample->term,
                                             .index = i % CELLS,
                                             .value = sample->values[number][i % CELLS]});
  }
  const Sample *previous = samples->all.items;
  VECTOR_EACH(sample, &samples->all) {
    if (sample->is_array) {
      continue;
    }
    Envelope envelope = store_envelope(samples->store, sample->term);
    if (model_value(&model, sample->term) != sample->values[number][0] ||
        !envelope_allows(&envelope, sample->values[number][0], sample->width)) {
      fail_msg("seed %d, sample %d", (int)seed, (int)(sample - samples->all.items));
    }
    if (previous->width == sample->width) {
      check_overflow_tests(&model, samples->store, previous, sample, number);
    }
    previous = sample;
  }
  model_clear(&model);
}

static void random_terms_keep_their_values(void **state) {
  (void)state;
  static const unsigned widths[] = {2, 3, 4, 5, 8, 32, 64, 128};
  for (uint64_t seed = 0; seed < seed_count(1000); seed++) {
    Samples samples = samples_create(seed, widths[seed % ARRAY_LENGTH(widths)], 250);
    for (unsigned number = 0; number < ASSIGNMENTS; number++) {
      check_assignment(&samples, number, seed);
    }
    samples_free(&samples);
  }
}

static void guards_of_both_branches_merge(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term guard = term_variable(store, 1, 0);
  Term choice = term_variable(store, 1, 1);
  Term then = term_and(store, guard, choice);
  Term otherwise = term_and(store, guard, term_not(store, choice));
  assert_int_equal(term_or(store, then, otherwise), guard);
  assert_int_equal(term_and(store, then, otherwise), TERM_FALSE);
  term_store_free(store);
}

static void bytes_join_again(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term narrow = term_variable(store, 16, 0);
  Term values[] = {term_variable(store, 32, 0), term_bounded_variable(store, 32, 1, false, 0, 999),
                   term_resize(store, false, narrow, 32), term_resize(store, true, narrow, 32)};
  for (size_t i = 0; i < ARRAY_LENGTH(values); i++) {
    Term upward = term_extract(store, values[i], 0, 8);
    Term downward = term_extract(store, values[i], 24, 8);
    for (unsigned low = 8; low < 32; low += 8) {
      upward = term_concatenate(store, term_extract(store, values[i], low, 8), upward);
      downward = term_concatenate(store, downward, term_extract(store, values[i], 24 - low, 8));
    }
    assert_int_equal(upward, values[i]);
    assert_int_equal(downward, values[i]);
  }
  term_store_free(store);
}

static void a_geometric_series_folds(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term one = term_constant(store, 64, 1);
  Term ratio = term_resize(store, true, term_variable(store, 32, 0), 64);
  Term sum = one;
  Term power = ratio;
  for (unsigned round = 0; round < 100; round++) {
    sum = term_add(store, term_multiply(store, sum, ratio), one);
    power = term_multiply(store, power, ratio);
  }
  Term left = term_subtract(store, term_multiply(store, sum, ratio), sum);
  assert_int_equal(term_equal(store, term_add(store, left, one), power), TERM_TRUE);
  term_store_free(store);
}

static void other_reductions_are_the_same_in_any_order(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term one = term_constant(store, 32, 1);
  Term counts[] = {one, one};
  Term masks[] = {term_variable(store, 32, 0), term_variable(store, 32, 0)};
  for (unsigned i = 0; i < 2 * 40; i++) {
    unsigned side = i % 2;
    unsigned key = side ? 40 - i / 2 : 1 + i / 2;
    counts[side] = term_ite(store, term_variable(store, 1, key), term_add(store, counts[side], one),
                            term_subtract(store, counts[side], one));
    masks[side] = term_xor(store, masks[side], term_variable(store, 32, key));
  }
  assert_int_equal(term_equal(store, counts[0], counts[1]), TERM_TRUE);
  assert_int_equal(term_equal(store, masks[0], masks[1]), TERM_TRUE);
  term_store_free(store);
}

static void a_sum_is_the_same_in_any_order(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term upward = term_constant(store, 32, 0);
  Term downward = upward;
  for (unsigned i = 0; i < 40; i++) {
    upward = term_add(store, upward, term_variable(store, 32, i));
    downward = term_add(store, downward, term_variable(store, 32, 39 - i));
  }
  assert_int_equal(term_equal(store, upward, downward), TERM_TRUE);
  term_store_free(store);
}

static void reads_find_their_writes_in_long_chains(void **state) {
  (void)state;
  const unsigned elements = 50000;
  TermStore *store = term_store_create();
  Term base = term_variable(store, 64, 0);
  Term array = term_array_variable(store, 64, 32, 0);
  for (unsigned i = 0; i < elements; i++) {
    Term index = term_add(store, base, term_constant(store, 64, i));
    array = term_array_write(store, array, index, term_variable(store, 32, i));
  }
  for (unsigned i = 0; i < elements; i++) {
    Term index = term_add(store, base, term_constant(store, 64, i));
    assert_int_equal(term_array_read(store, array, index), term_variable(store, 32, i));
  }
  term_store_free(store);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(random_terms_keep_their_values),
      cmocka_unit_test(guards_of_both_branches_merge),
      cmocka_unit_test(bytes_join_again),
      cmocka_unit_test(a_geometric_series_folds),
      cmocka_unit_test(a_sum_is_the_same_in_any_order),
      cmocka_unit_test(other_reductions_are_the_same_in_any_order),
      cmocka_unit_test(reads_find_their_writes_in_long_chains),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
