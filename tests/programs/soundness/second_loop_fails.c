// The hypothesis of the first loop says nothing about the second.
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
  int a = 0, b = 0;
  while (nondet_int())
    assert(a == 0);
  while (nondet_int()) {
    assert(a == 0);
    a = b / 8;
    b++;
  }
}
