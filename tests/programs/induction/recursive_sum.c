// The result of a recursive function is the sum of its arguments.
// run: --only-technique induction
// expect: SUCCESSFUL
void assert(int);
unsigned nondet_uint(void);

unsigned add(unsigned a, unsigned b) { return b == 0 ? a : add(a, b - 1) + 1; }

int main(void) {
  unsigned a = nondet_uint(), b = nondet_uint();
  assert(add(a, b) == a + b);
}
