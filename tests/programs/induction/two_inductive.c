// No single step keeps the property, but two do.
// run: --only-technique induction
// expect: SUCCESSFUL
void assert(int);
int nondet_int(void);
unsigned nondet_uint(void);

int main(void) {
  unsigned a = nondet_uint() % 7, b = nondet_uint() % 7;
  while (nondet_int()) {
    assert(a * a < 49);
    unsigned old = a;
    a = b;
    b = old;
  }
}
