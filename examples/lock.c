// An SV-COMP task: lock.yml names this file, its property and its data model.
extern int __VERIFIER_nondet_int(void);
extern void abort(void);

void reach_error(void) {
  abort();
}

int main(void) {
  int opened = 0;
  for (int turn = 0; turn < 3; turn++) {
    int digit = __VERIFIER_nondet_int();
    if (digit == 3 * turn + 2) {
      opened++;
    }
  }
  if (opened == 3) {
    reach_error();
  }
  return 0;
}
