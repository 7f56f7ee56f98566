// A double creeps past its bound.
// run:
// expect: FAILED
// run: --k-induction
// expect: FAILED
// run: --incremental --check-invariants
// expect: FAILED
// run: --only-technique induction --max-k 2 --check-invariants
// expect: UNKNOWN
void assert(int);

int main(void) {
  double x = 0;
  for (;;) {
    x += 0.1;
    assert(x < 30);
  }
}
