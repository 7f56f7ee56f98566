// A flag that is assigned again no longer stands for its old condition.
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
  int x = nondet_int();
  _Bool small = x < 5;
  while (nondet_int())
    small = nondet_int();
  if (small)
    assert(x < 5);
}
