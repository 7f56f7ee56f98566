// The published example of a cut. Only the trip count shows that x does not wrap.
// run: --dump-contract
// expect: 0
// output: x - 999 \* y <= 1$
// output: x in \[1, 999001\], rising
// output: cut +x <= 99\d \(proved\)$
// run: --dump-contract --no-contract
// expect: 0
// output: cut +none: --no-contract
// run: --dump-instrumented
// expect: 0
// output: assume x <= 99\d .*cut
// run: --dump-intervals
// expect: 0
// output: y in \[0, 1000\]
// run: --incremental --max-k 64
// expect: SUCCESSFUL
// run: --incremental --no-contract --max-k 512
// expect: UNKNOWN
#include <assert.h>

int nondet_int(void);

int main(void) {
  int x = 1, y = 0;
  while (y < 1000 && nondet_int()) {
    x += y;
    y++;
  }
  assert(x >= y);
}
