// A do-while(0) around the assertion is no loop.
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
  int i = 0;
  while (nondet_int() && i < 20)
    i++;
  do {
    assert(i < 12);
  } while (0);
}
