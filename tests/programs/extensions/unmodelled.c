// What is neither modelled nor harmless gives UNKNOWN, but only where it can matter.
// run:
// expect: SUCCESSFUL
// run: -DCASE=1
// expect: UNKNOWN
// output: pragma omp
// run: -DCASE=2
// expect: UNKNOWN
// output: pragma CPROVER
// run: -DCASE=3
// expect: UNKNOWN
// output: pragma novel
// run: -DCASE=4
// expect: UNKNOWN
// output: noinit
// run: -DCASE=5
// expect: UNKNOWN
// output: optimize
// run: -DCASE=6
// expect: UNKNOWN
// output: __CPROVER_ASYNC_
// run: -DCASE=7
// expect: UNKNOWN
// output: __CPROVER_rounding_mode
// run: -DCASE=8
// expect: UNKNOWN
// output: __VERIFIER_nondet_fill
// run: -DCASE=9
// expect: UNKNOWN
// output: novel
// run: -DCASE=10
// expect: UNKNOWN
// output: __VERIFIER_nondet_undeclared
#include <assert.h>
#pragma GCC diagnostic ignored "-Wall"
#pragma GCC optimize("O3,unroll-loops")

int kept __attribute__((noinit));
extern int __CPROVER_rounding_mode;
void __VERIFIER_nondet_fill(int *);
__attribute__((optimize("fast-math"))) void fast(void) {}

void parallel(void) {
  _Pragma("omp parallel") {}
}
#pragma CPROVER check push
#pragma CPROVER check enable "signed-overflow"
void before(void) {}
void checked(void) {}
#pragma CPROVER check pop

#if CASE == 3
#pragma novel
int other;
#elif CASE == 9
typedef int Novel __attribute__((novel));
#endif

__attribute__((cold, __noinline__, optimize("O0"))) int main(void) {
  int value = 0;
#if CASE == 1
  parallel();
#elif CASE == 2
  checked();
#elif CASE == 4
  value = kept;
#elif CASE == 5
  fast();
#elif CASE == 6
__CPROVER_ASYNC_1:
  value = 0;
#elif CASE == 7
  __CPROVER_rounding_mode = 1;
#elif CASE == 8
  __VERIFIER_nondet_fill(&value);
#elif CASE == 10
  __VERIFIER_nondet_undeclared(&value);
#endif
  assert(value == 0);
}
