// The count of the zeros of 0 is any value.
// run: 
// expect: SUCCESSFUL
// run: -DCASE=1
// expect: FAILED
// run: -DCASE=2
// expect: FAILED
#include <assert.h>

int main(void) {
  unsigned value = nondet_uint();
  assert(!value || __builtin_clz(value) + __builtin_ctz(value) < 32);
  assert(__builtin_ffs(0) == 0 && __builtin_clrsb(0) == 31);
#if CASE == 1
  assert(__builtin_clz(value) <= 32);
#elif CASE == 2
  assert(__builtin_ctzll(0) == 64);
#endif
}
