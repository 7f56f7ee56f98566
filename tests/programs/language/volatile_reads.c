// A volatile object keeps its value, unless each read is asked to give any.
// run: --validate-passes
// expect: SUCCESSFUL
// run: --nondet-volatile --validate-passes
// expect: SUCCESSFUL
// run: --nondet-volatile -DCASE=1
// expect: FAILED
// output: volatile ready
// run: --nondet-volatile -DCASE=2
// expect: FAILED
// run: --nondet-volatile -DCASE=3
// expect: FAILED
// run: --nondet-volatile -DCASE=4
// expect: FAILED
#include <assert.h>

volatile int ready;
struct device {
  int kind;
  volatile unsigned status : 3;
  volatile char queue[2];
} device = {7};

int main(void) {
  struct device copy = device;
  assert(copy.kind == 7 && device.status < 8);
#if CASE == 1
  assert(copy.kind == 0 || ready == ready);
#elif CASE == 2
  assert(copy.status == 0);
#elif CASE == 3
  assert(copy.queue[1] == 0);
#elif CASE == 4
  assert(ready++ == 0);
#endif
}
