// Each iteration frees its own block. In the twins, a late one leaves it to a pointer that is never
// read again, or to a variable that ends with the iteration.
// run: --only-technique induction --memory-leak-check -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique induction --memory-leak-check --max-k 2 -DBUG=1
// expect: UNKNOWN
// run: --only-technique induction --memory-leak-check --max-k 2 -DBUG=2
// expect: UNKNOWN
#include <stdlib.h>

int nondet_int(void);

int main(void) {
  char *kept = NULL;
  for (unsigned i = 0; nondet_int(); i++) {
    char *block = malloc(8);
    kept = NULL;
    if (BUG == 1 && i == 5000) {
      kept = block;
    } else if (BUG != 2 || i != 5000) {
      free(block);
    }
  }
}
