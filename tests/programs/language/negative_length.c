// A negative length is a violation. Unchecked, it does not end the execution.
// run: 
// expect: FAILED
// output: the length of scratch
// run: --no-standard-checks
// expect: FAILED
// output: reach_error
// run: --32 -DHUGE
// expect: FAILED
// output: the length of scratch
// run: -DHUGE
// expect: SUCCESSFUL
void reach_error(void);

int main(void) {
  int length = nondet_int();
#ifdef HUGE
  __VERIFIER_assume(length > 0);
#endif
  int scratch[length];
  if (length < 0) reach_error();
}
