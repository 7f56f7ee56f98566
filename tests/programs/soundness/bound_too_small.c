// Too small a bound is no proof, for loops and for recursion.
// run: --unwind 3 --overflow-check
// expect: UNKNOWN
// output: count
// run: --unwind 12 --overflow-check
// expect: FAILED
void assert(int);
int nondet_int(void);

int count(int n) { return n <= 0 ? 0 : 1 + count(n - 1) % 100; }

int main(void) { assert(count(nondet_int() % 10) != 8); }
