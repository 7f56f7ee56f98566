// Where a precondition is not checked, what follows is glibc's outcome, any, or unknown.
// run: --no-precondition-check "-DHOLDS=(memcpy(text + 1, text, 2), text[2] == 'b')"
// expect: UNKNOWN
// output: memcpy overlap
// run: --no-precondition-check "-DHOLDS=(snprintf(text, 8, \"%s/\", text), text[0] == 'a')"
// expect: FAILED
// run: --no-precondition-check "-DHOLDS=(snprintf(text, 2, \"%s/\", text), text[2] == 'c')"
// expect: SUCCESSFUL
// run: --no-precondition-check "-DHOLDS=(sprintf(text, \"%d\", 1.5), text[0] == '0')"
// expect: UNKNOWN
// run: --no-precondition-check "-DHOLDS=(printf(\"%f %s\", 1, text), 1)"
// expect: UNKNOWN
// run: --no-precondition-check "-DHOLDS=(memcpy(text, text, 2), text[1] == 'b')"
// expect: SUCCESSFUL
// run: --no-precondition-check "-DHOLDS=(printf(\"%f %d\", 1), 1)"
// expect: SUCCESSFUL
// run: --no-precondition-check "-DHOLDS=(sprintf(text, \"%d\", 7L), text[0] == '7')"
// expect: SUCCESSFUL
// run: --no-precondition-check "-DHOLDS=(sprintf(text, \":%s\", nothing), text[1] == '(')"
// expect: SUCCESSFUL
//
// An invalid access stays one.
// run: --no-precondition-check "-DHOLDS=(printf(\"%s\\n\", nothing), 1)"
// expect: FAILED
// output: \[dereference\]
// run: --no-precondition-check "-DHOLDS=memcpy(text + 1, text, 8)"
// expect: FAILED
// output: \[dereference\]
#include <assert.h>
#include <stdio.h>
#include <string.h>

int main(void) {
  char text[8] = "abc";
  char *nothing = 0;
  assert(HOLDS);
}
