// Shifting a negative number right moves it towards -1.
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
  int x = -64;
  while (nondet_int())
    x >>= 1;
  assert(x < -1);
}
