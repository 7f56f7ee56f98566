// A large unsigned value is negative once it is cast.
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
unsigned nondet_uint(void);

int main(void) {
  unsigned u = nondet_uint();
  while ((int)u < 10 && nondet_int())
    assert(u < 10);
}
