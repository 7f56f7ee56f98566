// The printf family gives exact text and counts.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>
#include <stdio.h>
#include <string.h>
#include <wchar.h>

int main(void) {
  char text[32];
  assert(sprintf(text, "%+05d|%-3c|%#x", 42, 'a', 255) == 14 && !strcmp(text, "+0042|a  |0xff"));
  assert(snprintf(text, 4, "%lld", -1234567890123LL) == 14 && !strcmp(text, "-12"));
  sprintf(text, "%*.2s%hhu%.0d%#o%X%%", 4, "abc", 257, 0, 8, 171);
  assert(!strcmp(text, "  ab1010AB%"));
  int count = 0;
  printf("ab%n %f %p\n", &count, 1.5, text);
  assert(count == 2);
  wchar_t wide[4];
  assert(swprintf(wide, 4, L"%02x", 10) == 2 && !wcscmp(wide, L"0a"));
}
