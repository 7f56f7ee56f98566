// Only the first iteration fails, so it must not be assumed.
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
  int ready = 0;
  while (nondet_int()) {
    assert(ready);
    ready = 1;
  }
}
