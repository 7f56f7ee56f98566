// A pointer stays inside a buffer of unknown size.
// run: --only-technique induction
// expect: SUCCESSFUL
unsigned nondet_uint(void);
void *malloc(unsigned long);

int main(void) {
  unsigned n = nondet_uint();
  char *p = malloc(n);
  for (unsigned left = n; p && left > 0; left--)
    *p++ = 0;
}
