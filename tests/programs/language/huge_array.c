// An array that cannot exist must not make a proof vacuous.
// run: --32
// expect: UNKNOWN
// output: larger than the address space
// run: --64
// expect: FAILED
void reach_error(void);

int main(void) {
  int side = 2000;
  int cube[side][side][side];
  reach_error();
}
