// Another check must not hide that the recursion goes on.
// run: --overflow-check
// expect: FAILED
// run: --overflow-check --k-induction
// expect: FAILED
// run: --overflow-check --incremental --check-invariants
// expect: FAILED
// run: --overflow-check --only-technique induction --max-k 2 --check-invariants
// expect: UNKNOWN
void assert(int);
int nondet_int(void);

int depth(int n) { return n <= 0 ? 0 : 1 + depth(n - 1) % 100; }

int main(void) {
  int n = nondet_int();
  assert(depth(n % 50) != 14);
}
