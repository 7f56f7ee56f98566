// A write through a pointer ends what was known about its target.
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
  int a = 1, b = 1;
  int *p = nondet_int() ? &a : &b;
  while (nondet_int())
    *p = 9;
  assert(a == 1);
}
