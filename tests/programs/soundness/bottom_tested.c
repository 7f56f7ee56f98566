// The body of a do loop runs before its test.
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
  int x = 0;
  do {
    x += 3;
  } while (x < 30 && nondet_int());
  assert(x < 30);
}
