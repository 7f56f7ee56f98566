// McCarthy's function has a result in two cases, which only its caller states.
// run: --only-technique induction -DEDGE=101
// expect: SUCCESSFUL
// run: --only-technique induction --max-k 2 -DEDGE=102
// expect: UNKNOWN
void assert(int);
int nondet_int(void);

int twice(int n) { return n > 100 ? n - 10 : twice(twice(n + 11)); }

int main(void) {
  int n = nondet_int();
  int result = twice(n);
  if (n > EDGE) {
    assert(result == n - 10);
  } else {
    assert(result == 91);
  }
}
