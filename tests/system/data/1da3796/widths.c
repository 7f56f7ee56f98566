// Safe where `long` has 64 bits, and not where it has 32.
unsigned __VERIFIER_nondet_uint(void);
void reach_error(void);

int main(void) {
  unsigned long size = __VERIFIER_nondet_uint();
  double half = size / 2.0;
  if (size + sizeof(void *) < size || half < 0)
    reach_error();
}
