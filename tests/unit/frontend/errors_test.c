// Bad C gets one error, at the right place.
#include "snippet.h"
#include "unit.h"

#include <string.h>

typedef struct BadInput {
  const char *text;
  const char *error;
} BadInput;

static void check_all(const BadInput *inputs, size_t count) {
  for (size_t i = 0; i < count; i++) {
    Diagnostics diagnostics = {0};
    Program *program = snippet_read(inputs[i].text, &diagnostics);
    if (program || diagnostics.error_count != 1 ||
        !strstr(diagnostics.first_error, inputs[i].error)) {
      fail_msg("%s\ngives \"%s\"", inputs[i].text, diagnostics.first_error);
    }
  }
}

static void test_syntax(void **state) {
  (void)state;
  static const BadInput INPUTS[] = {
      {"int main() { return 1 }", ":1:23: syntax error: unexpected '}'"},
      {"int main() {\n", ":1:12: syntax error: the file ends too early"},
      {"int x; /* open", ":1:8: this comment is never closed"},
      {"char *s = \"open;", ":1:11: this \" is never closed"},
      {"int @;", ":1:5: stray '@'"},
      {"size_t n;", ":1:1: syntax error: 'size_t' is not a type"},
      {"using namespace std;", "C++"},
      {"int x __attribute__((aligned(8)", "ends too early"},
      {"int x = 09;", ":1:9: '09' is not a number"},
      {"#line 50 \"other.c\"\nint x = ;", ".c:2:9: syntax error"},
      {"#define A 1\n#line 50\nint   x =   A   A;", ".c:3:"},
      {"\n#include \"missing.h\"", ":2:10: missing.h"},
      {"#error stop", ":1:2: #error stop"},
  };
  check_all(INPUTS, ARRAY_LENGTH(INPUTS));
}

static void test_declarations(void **state) {
  (void)state;
  static const BadInput INPUTS[] = {
      {"int other(void) { return 0; }", "no definition of the function 'main'"},
      {"int x; long x;", ":1:13: this conflicts with an earlier 'x'"},
      {"int x = 1; int x = 2;", ":1:16: 'x' is defined twice"},
      {"long char x;", ":1:1: these type specifiers"},
      {"int n; int a[n];", ":1:13: the length of this array must be constant"},
      {"int a[-1];", "negative"},
      {"int f(); int x = f();", ":1:18: a static variable needs a constant"},
      {"struct S { struct S inner; };", ":1:21: a member cannot have the type 'struct S'"},
      {"struct S { int a, a; };", ":1:19: there is already a member 'a'"},
      {"struct S { char c : 9; };", "width"},
      {"int a[2] = {[2] = 1};", ":1:13: there is no such element"},
      {"_Static_assert(sizeof(int) == 2, \"small\");", "fails: \"small\""},
      {"int main() { int inner() { return 0; } }", "nested functions are not supported"},
  };
  check_all(INPUTS, ARRAY_LENGTH(INPUTS));
}

static void test_bodies(void **state) {
  (void)state;
  static const BadInput INPUTS[] = {
      {"int main() { return later; } int later;", ":1:21: 'later' is not declared"},
      {"int main() { 1 = 2; }", ":1:16: this cannot be assigned to"},
      {"int main() { const int c = 0; c++; }", ":1:32: this is const"},
      {"int main() { int x; return *x; }", ":1:28: this operator does not apply to 'int'"},
      {"int main() { return 1.0 % 2; }", "'double' and 'int'"},
      {"struct S { int a; } s; int main() { return s.b; }", "'struct S' has no member 'b'"},
      {"struct S { int a; } s; int main() { return s; }", "cannot convert 'struct S' to 'int'"},
      {"int f(int); int main() { f(); }", ":1:26: this call has 0 arguments"},
      {"int main() { goto nowhere; }", ":1:19: there is no label 'nowhere'"},
      {"int main() { break; }", ":1:14: 'break' must be within a loop"},
      {"int main() { switch (0) { case 1: case 0 ... 2:; } }", "already has such a case"},
      {"int main(n) int n, x; { return x; }", ":1:20: this declares no parameter"},
      {"int main() { goto in; return ({ in: 1; }); }", "jumps into a statement expression"},
      {"int main(int n) { goto in; int (*p)[n]; in: p++; }", "jumps into the scope"},
      {"int main(int n) { goto in; int a[n]; in:; }", "jumps into the scope"},
  };
  check_all(INPUTS, ARRAY_LENGTH(INPUTS));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(test_syntax),
      cmocka_unit_test(test_declarations),
      cmocka_unit_test(test_bodies),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
