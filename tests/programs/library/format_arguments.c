// Arguments must fit their format, also through a wrapper and when the format is no literal.
// run: -DCALL=0
// expect: SUCCESSFUL
// run: -DCALL=0 --32 --validate-passes
// expect: SUCCESSFUL
// run: "-DCALL=printf(\"%d %d\", 1)"
// expect: FAILED
// output: needs more arguments
// run: "-DCALL=printf(\"%d\", sizeof text)"
// expect: FAILED
// output: does not have the type
// run: "-DCALL=printf(\"%*d\", 1.0, 1)"
// expect: FAILED
// run: "-DCALL=printf(\"name: %s\", (char *)0)"
// expect: FAILED
// output: a null pointer is printed
// run: "-DCALL=printf(\"%s\", L\"wide\")"
// expect: FAILED
// run: "-DCALL=printf(format, 1, text)"
// expect: FAILED
// run: "-DCALL=printf(fgets(text, 3, stdin) ?: \"\")"
// expect: FAILED
// run: "-DCALL=note(\"%s\", 1L)"
// expect: FAILED
// run: "-DCALL=note_twice(\"%d\", 1)"
// expect: FAILED
// run: "-DCALL=scanf(\"%d\", &wide)"
// expect: FAILED
// run: "-DCALL=scanf(\"%f\", &real)"
// expect: FAILED
#include <assert.h>
#include <stdarg.h>
#include <stdio.h>

static void note(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vfprintf(stderr, format, list);
  va_end(list);
}

static void note_twice(const char *format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  vprintf(format, list);
  va_end(list);
}

int main(void) {
  char text[8] = "abc";
  const char *format = "%f %s";
  long long wide = 1;
  double real = 1;
  CALL;

  printf(format, 1.0f, text, "more than it needs");
  printf("%c %hhu %u %zu %lld %Lf %p %ls %%", text[0], text[0], -1, sizeof text, wide, 1.0L, &wide, L"a");
  note("%Lf %*.*s %lld %p %s", 1.0L, 1, 2, text, wide, text, (unsigned char *)text);
  int count = 0;
  printf("%d%n", 123, &count);
  assert(count == 3);
  scanf("%lld %7s %lf", &wide, &text, &real);
}
