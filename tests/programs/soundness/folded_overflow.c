// An overflow among known values is still an overflow.
// run: --overflow-check
// expect: FAILED
// run: --overflow-check --k-induction
// expect: FAILED
// run: --overflow-check --incremental --check-invariants
// expect: FAILED
// run: --overflow-check --only-technique induction --max-k 2 --check-invariants
// expect: UNKNOWN
int nondet_int(void);

int main(void) {
  int big = 2147483647;
  while (nondet_int())
    (void)(big + 1 - 1);
  return big + 1 - 1;
}
