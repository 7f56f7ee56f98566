// An endless loop over a few hundred states. The twin's bug needs one particular input sequence.
// run: --only-technique exhaust -DLIMIT=61 --timeout 20
// expect: SUCCESSFUL
// run: --only-technique exhaust -DLIMIT=60 --timeout 20
// expect: FAILED
#include <assert.h>

int __VERIFIER_nondet_int(void);

int position;
int mode;

static void step(int input) {
  if (input == 1 + position % 3 && mode != 2) {
    position = (position + 1) % 61;
  } else if (input > 1000) {
    mode = (mode + 1) % 4;
  } else {
    position = 0;
  }
}

int main(void) {
  for (;;) {
    step(__VERIFIER_nondet_int());
    assert(position < LIMIT);
  }
}
