// A pointer reaches its second target only in a late iteration.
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
  int first = 0, second = 0;
  int *p = &first;
  while (nondet_int()) {
    if (++*p == 9)
      p = &second;
  }
  assert(second == 0);
}
