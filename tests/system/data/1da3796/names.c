// Copies a name to the heap. With -DFORGETS, one path does not free it.
#include <assert.h>
#include <stdlib.h>
#include <string.h>

int __VERIFIER_nondet_int(void);

static const char *const NAMES[] = {"ada", "grace"};

int main(void) {
  const char *name = NAMES[__VERIFIER_nondet_int() > 0];
  char *copy = malloc(strlen(name) + 1);
  if (!copy)
    return 1;
  strcpy(copy, name);
  assert(strcmp(copy, name) == 0);
#ifdef FORGETS
  if (strchr(copy, 'g'))
    return 0;
#endif
  free(copy);
}
