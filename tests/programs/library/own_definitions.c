// The user's definitions and variables replace intrinsics and models.
// run:
// expect: SUCCESSFUL
int index = 4;
int abs(int value) { return 7; }
int strcmp(const char *left, const char *right) { return 9; }
int __VERIFIER_nondet_int(void) { return 3; }

int main(void) {
  assert(abs(1) == 7 && strcmp("", "") == 9 && __VERIFIER_nondet_int() == 3);
  assert(strcoll("a", "a") == 0 && *strchr("ab", 'b') == 'b' && index == 4);
}
