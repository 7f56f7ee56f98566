// Each branch keeps its own range until they merge.
// run:
// expect: SUCCESSFUL
// run: --k-induction
// expect: SUCCESSFUL
void assert(int);
int nondet_int(void);

int main(void) {
  int x = nondet_int(), sign;
  if (x < 0)
    sign = -1;
  else
    sign = x > 0;
  while (nondet_int())
    assert((x < 0) == (sign < 0));
}
