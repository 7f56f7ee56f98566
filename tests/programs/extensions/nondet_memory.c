// __VERIFIER_nondet_memory fills just the bytes that it is given.
// run: --validate-passes
// expect: SUCCESSFUL
// run: -DCASE=1
// expect: FAILED
// output: assertion
// run: -DCASE=2
// expect: FAILED
// output: dereference
#include <assert.h>

int main(void) {
  char bytes[4] = {1, 2, 3, 4};
  __VERIFIER_nondet_memory(bytes + 1, 2);
  assert(bytes[0] == 1 && bytes[3] == 4);
#if CASE == 1
  assert(bytes[1] != 9 || bytes[2] != 8);
#elif CASE == 2
  __VERIFIER_nondet_memory(bytes + 1, 4);
#endif
}
