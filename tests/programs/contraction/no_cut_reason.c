// The loop walks out of the safe states, so it gets no cut.
// run: --dump-contract
// expect: 0
// output: cut +none: a violation may follow from every state
// run: --incremental
// expect: FAILED
#include <assert.h>

int nondet_int(void);

int main(void) {
  int level = 0;
  while (level < 90 && nondet_int()) {
    level++;
  }
  assert(level < 80);
}
