// Only a few values of n can lead to the check, and with those the loop is short.
// run: --dump-contract
// expect: 0
// output: ^input n, line \d+\n +cut +\(?10 <= n\)? && \(?n <= 19\)? \(proved\)$
// run: --incremental --max-k 32
// expect: SUCCESSFUL
// run: --incremental --no-contract --max-k 32
// expect: UNKNOWN
#include <assert.h>

int nondet_int(void);

int main(void) {
  int n = nondet_int();
  unsigned hash = 7;
  for (int i = 0; i < n; i++) {
    hash = hash * 33 ^ hash >> 3;
  }
  if (n / 10 == 1) {
    assert(hash != 12345);
  }
}
