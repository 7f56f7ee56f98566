// A loop of gotos has a second entry, with an odd value.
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
  unsigned x = 0;
  if (nondet_int()) {
    x = 1;
    goto middle;
  }
top:
  x += 2;
middle:
  x += 4;
  if (nondet_int())
    goto top;
  assert(x != 35);
}
