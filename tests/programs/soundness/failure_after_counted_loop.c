// The loop ends, so what follows it is reached.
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
  for (int i = 0; i < 200; i++)
    ;
  assert(0);
}
