// Non-linear arithmetic and exponential recursion, over small ranges.
// run: --only-technique exhaust -DLAST=45 --timeout 20
// expect: SUCCESSFUL
// run: --only-technique exhaust -DLAST=45 -DTWIN --timeout 20
// expect: FAILED
#include <assert.h>

int __VERIFIER_nondet_int(void);
void __VERIFIER_assume(int);

static long long fibonacci(int n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

int main(void) {
  int n = __VERIFIER_nondet_int();
  __VERIFIER_assume(n >= 1 && n <= LAST);
  long long difference = fibonacci(n - 1) * fibonacci(n + 1) - fibonacci(n) * fibonacci(n);
  assert(difference == (n % 2 ? -1 : 1));
#ifdef TWIN
  assert(fibonacci(n) != 233);
#endif
}
