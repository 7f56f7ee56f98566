// The bound 256 does not fit the counter, and must not become 0.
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
  unsigned char c = 250;
  while (c < 256 && nondet_int())
    c++;
  assert(c != 2);
}
