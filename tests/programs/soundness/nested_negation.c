// Truth values pass through negations that are used as numbers.
// run:
// expect: FAILED
// run: --k-induction
// expect: FAILED
// run: --incremental --check-invariants
// expect: FAILED
// run: --only-technique induction --max-k 2 --check-invariants
// expect: UNKNOWN
void assert(int);
int nondet_int(void);

int main(void) {
  int a = nondet_int(), b = nondet_int();
  while (!(!(a > 3) && !(b > 3 || !a)) && nondet_int()) {
    int n = !a + !!b;
    assert(n != 2);
  }
}
