// The sum of the first odd numbers is a square, modulo 2^64.
// run: --only-technique induction
// expect: SUCCESSFUL
void assert(int);
int nondet_int(void);

int main(void) {
  unsigned long i = 0, sum = 0;
  while (nondet_int()) {
    sum += 2 * i + 1;
    i++;
  }
  assert(sum == i * i);
}
