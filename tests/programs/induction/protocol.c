// The lock is held exactly in one state.
// run: --only-technique induction
// expect: SUCCESSFUL
void assert(int);
int nondet_int(void);

int main(void) {
  int state = 0, locked = 0;
  while (nondet_int()) {
    if (state == 0 && nondet_int()) {
      assert(!locked);
      locked = 1;
      state = 1;
    } else if (state == 1) {
      state = nondet_int() ? 1 : 2;
    } else if (state == 2) {
      assert(locked);
      locked = 0;
      state = 0;
    }
  }
}
