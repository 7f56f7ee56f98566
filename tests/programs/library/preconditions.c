// What library functions require is checked, and calls that just meet it are proved.
// run: -DCALL=0 --no-malloc-may-fail
// expect: SUCCESSFUL
// run: -DCALL=0 --32 --validate-passes
// expect: SUCCESSFUL
// run: "-DCALL=memcpy(text + 1, text, two)"
// expect: FAILED
// output: the source and target of memcpy overlap \[precondition\]
// run: "-DCALL=memcpy(text, text, two)"
// expect: FAILED
// run: "-DCALL=copier(text, text + 1, two)"
// expect: FAILED
// run: "-DCALL=memset(nothing, 0, two - 2)"
// expect: FAILED
// output: memset gets a null pointer
// run: "-DCALL=strcat(text, text)"
// expect: FAILED
// output: overlap
// run: "-DCALL=sprintf(text, \"%s.\", text)"
// expect: FAILED
// output: overlap
// run: "-DCALL=sscanf(text, \"%1s\", text + 1)"
// expect: FAILED
// run: "-DCALL=memcmp(text, \"x\", two + 1)"
// expect: FAILED
// output: \[dereference\]
// run: "-DCALL=fputc(1, nothing)"
// expect: FAILED
// output: \[dereference\]
// run: "-DCALL=fputs(text, (FILE *)text)"
// expect: FAILED
// output: other than an open stream
// run: "-DCALL=fprintf(\"name: %s\", \"a\")"
// expect: FAILED
// run: "-DCALL=(isalpha)(254 + two)"
// expect: FAILED
// run: "-DCALL=toupper(254 + two)"
// expect: FAILED
// run: "-DCALL=aligned_alloc(two + 1, 6)"
// expect: FAILED
// run: "-DCALL=div(INT_MIN, 1 - two).quot"
// expect: FAILED
// run: "-DCALL=atexit(nothing)"
// expect: FAILED
#include <ctype.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  char text[16] = "abc";
  void *nothing = 0;
  int two = 2;
  void *(*copier)(void *, const void *, size_t) = memcpy;
  CALL;

  memcpy(text + two, text, two);
  memmove(text + 1, text, two);
  strcpy(text + 5, text);
  snprintf(text, 5, "%s", text + 5);
  free(aligned_alloc(two * 4, 8));
  fflush(nothing);
  fputs(text, stderr);
  struct { int items[4]; } whole = {0}, *same = &whole;
  whole = *same;
  return (isalpha)(EOF) + toupper(255) + isdigit((char)200);
}
