// A callee changes an array that the loop never names.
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

void bump(int *cells, unsigned i) { cells[i % 100]++; }

int main(void) {
  static int a[100];
  for (unsigned i = 0; nondet_int(); i++)
    bump(a, i);
  assert(a[9] == 0);
}
