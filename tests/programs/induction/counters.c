// One counter falls as the other rises, across two loops.
// run: --only-technique induction
// expect: SUCCESSFUL
void assert(int);
unsigned nondet_uint(void);

int main(void) {
  unsigned n = nondet_uint(), left = n, moved = 0;
  while (left > 0) {
    left--;
    moved++;
  }
  while (moved > 0) {
    left++;
    moved--;
  }
  assert(left == n);
}
