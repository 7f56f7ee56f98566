// A linear search that stops one cell early.
// run:
// expect: FAILED
// run: --k-induction
// expect: FAILED
// run: --incremental --check-invariants
// expect: FAILED
// run: --only-technique induction --max-k 2 --check-invariants
// expect: UNKNOWN
void assert(int);
unsigned nondet_uint(void);
void __VERIFIER_assume(int);

int main(void) {
  unsigned n = nondet_uint(), place = nondet_uint();
  __VERIFIER_assume(n > 3 && n < 100000 && place < n);
  int a[n];
  a[place] = 7;
  unsigned i = 0;
  while (i + 1 < n && a[i] != 7)
    i++;
  assert(i + 1 < n);
}
