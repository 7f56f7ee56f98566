// The check, pulled back through both loops, gives the terms that prove it without unrolling.
// run: --incremental --max-k 8
// expect: SUCCESSFUL
// run: --dump-contract
// expect: 0
// output: leaves no state
// run: --incremental --max-k 8 -DSPARE=1
// expect: FAILED
#include <assert.h>

#ifndef SPARE
#define SPARE 0
#endif

unsigned nondet_unsigned(void);

int main(void) {
  unsigned stock = nondet_unsigned();
  unsigned shelf = stock, cart = 0;
  while (shelf > SPARE) {
    shelf--;
    cart++;
  }
  for (unsigned paid = 0; paid < stock; paid++) {
    assert(cart > 0);
    cart--;
  }
}
