// No box or term shows that the sum is never 500, but a cut leaves only 33 iterations to search.
// run: --dump-contract
// expect: 0
// output: cut +sum <= 500 .*\(proved\)$
// never: leaves no state
// run: --incremental --max-k 64
// expect: SUCCESSFUL
#include <assert.h>

int nondet_int(void);

int main(void) {
  int sum = 0;
  for (int i = 0; i < 30000 && nondet_int(); i++) {
    sum += i;
  }
  assert(sum != 500);
}
