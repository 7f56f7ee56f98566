// What addresses cannot do: objects that live at the same time do not overlap, and none lies near
// null.
// run:
// expect: SUCCESSFUL
// run: --only-technique bounded
// expect: SUCCESSFUL
// run: --32 --only-technique bounded
// expect: SUCCESSFUL
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

unsigned nondet_unsigned(void);
int first[4], second[4];

int main(void) {
  assert(&first[nondet_unsigned() % 4] != &second[nondet_unsigned() % 4]);
  assert(first + 4 != second + 1);
  char *one = malloc(8), *other = malloc(0);
  if (!one || !other) {
    return 0;
  }
  assert(one != other && one != (char *)-1 && other != (char *)1);
  uintptr_t address = (uintptr_t)one;
  free(one);
  assert(address != (uintptr_t)other && one != other);
  int *volatile end = (int *)(uintptr_t)(first + 4);
  end[-1] = 1;
}
