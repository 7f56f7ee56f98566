// No assertion is needed to find this: the terminator has no room.
#include <stdlib.h>

char nondet_char(void);

static char *copy_name(const char *name) {
  size_t length = 0;
  while (name[length]) {
    length++;
  }
  char *copy = malloc(length);
  if (copy) {
    for (size_t i = 0; i <= length; i++) {
      copy[i] = name[i];
    }
  }
  return copy;
}

int main(void) {
  char name[4] = {'a', nondet_char(), nondet_char(), '\0'};
  free(copy_name(name));
}
