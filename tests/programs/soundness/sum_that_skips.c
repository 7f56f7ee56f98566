// The sum misses one late step.
// run:
// expect: FAILED
// run: --k-induction
// expect: FAILED
// run: --incremental --check-invariants
// expect: FAILED
// run: --only-technique induction --max-k 2 --check-invariants
// expect: UNKNOWN
void assert(int);
unsigned nondet_uint(void);

int main(void) {
  unsigned n = nondet_uint(), sum = 0;
  for (unsigned i = 0; i < n; i++)
    if (i != 11)
      sum += 2;
  assert(sum == 2 * n);
}
