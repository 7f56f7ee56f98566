// The invariants of two loops and a callee work together.
// run: --only-technique induction
// expect: SUCCESSFUL
void assert(int);
int nondet_int(void);

unsigned total;
void add(unsigned amount) { total += amount; }

int main(void) {
  while (nondet_int()) {
    add(4);
    while (nondet_int())
      add(8);
  }
  assert(total % 4 == 0);
}
