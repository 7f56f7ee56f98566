// The text of a small script, and of the listing for people.
#include "unit.h"

#include "backend/smtlib.h"
#include "backend/terms/store.h"

static Term make_condition(TermStore *store) {
  Term index = term_bounded_variable(store, 8, 0, false, 1, 9);
  Term element = term_array_read(store, term_array_variable(store, 8, 16, 0), index);
  return term_less(store, true, element, term_constant(store, 16, (Bits)-5));
}

static void a_script_declares_what_it_asserts(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term condition = make_condition(store);
  char text[512] = {0};
  FILE *stream = fmemopen(text, sizeof text, "w");
  smtlib_write_script(stream, store, &condition, 1);
  fclose(stream);
  assert_string_equal(text,
                      "(set-logic QF_ABV)\n"
                      "(declare-fun t7 () (Array (_ BitVec 8) (_ BitVec 16)))\n"
                      "(declare-fun t6 () (_ BitVec 8))\n"
                      "(assert (bvule (bvsub t6 (_ bv1 8)) (_ bv8 8)))\n"
                      "(define-fun t8 () (_ BitVec 16) (select t7 t6))\n"
                      "(define-fun t10 () (_ BitVec 1) (ite (bvslt t8 (_ bv65531 16)) #b1 #b0))\n"
                      "(assert (= t10 #b1))\n"
                      "(check-sat)\n");
  term_store_free(store);
}

static void a_filled_array_gets_a_logic_that_has_it(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term array = term_array_constant(store, 8, term_variable(store, 1, 1));
  Term condition = store_intern_verbatim(
      store, &(Shape){TERM_ARRAY_READ, 1, 0, {array, term_variable(store, 8, 2)}});
  char text[2048] = {0};
  FILE *stream = fmemopen(text, sizeof text, "w");
  smtlib_write_script(stream, store, &condition, 1);
  fclose(stream);
  assert_non_null(strstr(text, "(set-logic ALL)"));
  assert_non_null(strstr(text, "(= (select t4 i) t3)"));
  term_store_free(store);
}

static void a_term_is_listed_once(void **state) {
  (void)state;
  TermStore *store = term_store_create();
  Term condition = make_condition(store);
  bool written[16] = {0};
  char text[256] = {0};
  FILE *stream = fmemopen(text, sizeof text, "w");
  smtlib_write_definitions(stream, store, condition, written);
  smtlib_write_definitions(stream, store, condition, written);
  fclose(stream);
  assert_string_equal(text, "t7 = any array : 16\n"
                            "t6 = any : 8\n"
                            "t8 = select t7 t6 : 16\n"
                            "t10 = bvslt t8 -5 : 1\n");
  term_store_free(store);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_script_declares_what_it_asserts),
      cmocka_unit_test(a_filled_array_gets_a_logic_that_has_it),
      cmocka_unit_test(a_term_is_listed_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
