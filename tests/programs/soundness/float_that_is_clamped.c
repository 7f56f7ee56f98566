// NaN fails the test, so it never reaches the assertion.
// run:
// expect: SUCCESSFUL
// run: --k-induction
// expect: SUCCESSFUL
void assert(int);
int nondet_int(void);
float nondet_float(void);

int main(void) {
  float level = 0;
  while (nondet_int()) {
    float next = nondet_float();
    if (next >= -1 && next <= 1)
      level = next;
  }
  assert(level >= -1 && level <= 1);
}
