// Code after a call through a pointer is reached, and sees its writes.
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

int level;
void raise_level(void) { level++; }
void keep_level(void) {}

int main(void) {
  void (*actions[])(void) = {raise_level, keep_level};
  while (nondet_int())
    actions[nondet_uint() % 2]();
  assert(level != 6);
}
