// string.h and ctype.h.
// run: --32 --validate-passes --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
// run: --64 --validate-passes --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include <assert.h>
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

int main(void) {
  char text[16];
  assert(strcat(strcpy(text, "ab"), ",cd") == text && strlen(text) == 5);
  assert(strcmp(text, "ab,ce") < 0 && strncmp(text, "abc", 2) == 0 && strcmp("\xff", text) > 0);
  assert(strchr(text, 0) == text + 5 && !strchr(text, 'x') && strrchr("aba", 'a')[1] == 0);
  assert(strstr(text, "cd") == text + 3 && !strstr(text, "cde") && strspn(text, "ba") == 2);
  char *copy = strdup(text);
  assert(!strcmp(strtok(copy, ","), "ab") && !strcmp(strtok(0, ","), "cd") && !strtok(0, ","));
  free(copy);
  memmove(text + 1, text, 6);
  assert(!memcmp(text, "aab,cd", 7) && memchr(text, ',', 3) == 0);
  strncpy(memset(text, 'x', 16), "a", 3);
  assert(text[2] == 0 && text[3] == 'x' && !strcasecmp(text, "A"));
  for (int character = -1; character < 130; character += 3) {
    assert(!isalnum(character) == !(isalnum)(character));
    assert(!ispunct(character) == !(ispunct)(character));
    assert(!isspace(character) == !(isspace)(character));
  }
  assert(toupper('a') == 'A' && tolower('1') == '1');
}
