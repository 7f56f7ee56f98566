// A clean later bound undoes no violation, and a first one hides no deeper one.
// run: --incremental --max-k 64
// expect: FAILED
// run: --all-properties --incremental --solver cadical
// expect: FAILED
// output: violated.*i != 1\b|i != 1\b.*violated
// output: violated.*i != 20|i != 20.*violated
// run: --all-properties --incremental --max-k 4
// expect: FAILED
// run: --unwind 0
// expect: 1
// run: --k-step 0
// expect: 1
void assert(int);
int nondet_int(void);

int main(void) {
  int i = 0;
  while (i < 40 && nondet_int())
    i++;
  assert(i != 1);
  assert(i != 20);
}
