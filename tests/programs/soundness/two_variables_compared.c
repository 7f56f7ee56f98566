// x < y does not confine both to where their ranges overlap.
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
void __VERIFIER_assume(int);

int main(void) {
  int x = nondet_int(), y = nondet_int();
  __VERIFIER_assume(x >= 0 && x <= 10 && y >= 5 && y <= 20);
  while (x < y && nondet_int())
    assert(x >= 5 || y <= 10);
}
