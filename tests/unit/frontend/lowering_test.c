// The shape of lowered code, and the positions that witnesses rely on.
#include "snippet.h"
#include "unit.h"

#include <string.h>

static Program *lower(const char *text) {
  Program *program = snippet_read(text, &(Diagnostics){.stream = stderr});
  assert_non_null(program);
  return program;
}

static const Function *main_of(const Program *program) {
  assert_string_equal(program->functions.items[1]->name, "main");
  return program->functions.items[1];
}

static const Instruction *instruction_at(const Program *program, size_t position) {
  const InstructionList *list = &main_of(program)->blocks.items[0]->instructions;
  assert_true(position < list->count);
  return &list->items[position];
}

static void assert_at(Location location, unsigned line, unsigned column) {
  assert_int_equal(location.line, line);
  assert_int_equal(location.column, column);
}

static void test_simple_statements_need_no_temporaries(void **state) {
  (void)state;
  Program *program = lower("int main() { int x = __VERIFIER_nondet_int(); x++;"
                           "return x > 0 && !(x == 3) ? x : 1; }");
  assert_int_equal(main_of(program)->locals.count, 1);
  assert_int_equal(main_of(program)->blocks.count, 1);
  assert_int_equal(instruction_at(program, 0)->kind, INSTRUCTION_INPUT);
  assert_int_equal(instruction_at(program, 1)->kind, INSTRUCTION_ASSIGN);
  assert_int_equal(main_of(program)->blocks.items[0]->exit.value->operands[0]->kind, OPERATOR_AND);
  program_free(program);
}

static void test_undefined_constants_are_not_folded(void **state) {
  (void)state;
  Program *program =
      lower("int main() { int a = 1e10; unsigned char b = 256.0; double c = 0.0 / 0.0;"
            "int d = 1 << 32; unsigned char e = 255.9; }");
  const Operator expected[] = {OPERATOR_CAST, OPERATOR_CAST, OPERATOR_FLOAT_DIVIDE,
                               OPERATOR_SHIFT_LEFT, OPERATOR_CONSTANT};
  for (size_t i = 0; i < ARRAY_LENGTH(expected); i++) {
    assert_int_equal(instruction_at(program, i)->operands[0]->kind, expected[i]);
  }
  program_free(program);
}

static void test_only_addressed_scalars_are_in_memory(void **state) {
  (void)state;
  Program *program = lower("int main() { int x = 0; _Bool b = &x; return b; }");
  assert_true(main_of(program)->locals.items[0]->in_memory);
  assert_false(main_of(program)->locals.items[1]->in_memory);
  assert_int_equal(main_of(program)->locals.items[1]->type.kind, TYPE_BOOL);
  program_free(program);
}

static void test_pointers_cast_to_integers_stay_pointers(void **state) {
  (void)state;
  Program *program = lower("int *p, *q; int main() { q = (int *)((unsigned long)p + 4);"
                           "_Bool b = (unsigned long)p == (unsigned long)0; }");
  assert_int_equal(instruction_at(program, 0)->operands[0]->kind, OPERATOR_POINTER_ADD);
  assert_int_equal(instruction_at(program, 1)->operands[0]->operands[0]->type.kind, TYPE_POINTER);
  program_free(program);
}

static void test_unreached_functions_are_left_out(void **state) {
  (void)state;
  Program *program = lower("int unused() { return missing; } int main() { return 0; }");
  assert_int_equal(program->functions.count, 2);
  program_free(program);
}

static void test_columns_survive_the_preprocessor(void **state) {
  (void)state;
  Program *program = lower("#define ONE (0 + 1)\n"
                           "#define INPUT() nondet_int()\n"
                           "#define RENAMED nondet_int\n"
                           "# 70 \"elsewhere.c\"\n"
                           "int main() {\n"
                           "\tint a  =  ONE,   b = nondet_int(  ) ; /* */ a =   INPUT();\n"
                           "  b  =  RENAMED( );    while (a   < ONE)  a++;\n"
                           "}\n");
  assert_at(instruction_at(program, 1)->closing, 6, 36);
  assert_at(instruction_at(program, 2)->location, 6, 46);
  assert_at(instruction_at(program, 3)->closing, 7, 18);
  assert_at(loop_mark(main_of(program), 0)->keyword, 7, 24);
  program_free(program);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_simple_statements_need_no_temporaries),
      cmocka_unit_test(test_undefined_constants_are_not_folded),
      cmocka_unit_test(test_only_addressed_scalars_are_in_memory),
      cmocka_unit_test(test_pointers_cast_to_integers_stay_pointers),
      cmocka_unit_test(test_unreached_functions_are_left_out),
      cmocka_unit_test(test_columns_survive_the_preprocessor),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
