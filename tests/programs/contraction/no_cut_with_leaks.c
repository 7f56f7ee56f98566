// A leak shows only at the end, so the late iterations must not be cut.
// run: --incremental --memory-leak-check
// expect: FAILED
// run: --dump-contract --memory-leak-check
// expect: 0
// output: cut +none: a leak
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  int *cell = malloc(sizeof(int));
  for (int i = 0; i < 20 && nondet_int(); i++) {
    if (i == 17) {
      cell = NULL;
    }
  }
  free(cell);
}
