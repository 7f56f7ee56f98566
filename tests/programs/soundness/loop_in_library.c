// The loop that writes is inside a library model.
// run:
// expect: FAILED
// run: --k-induction
// expect: FAILED
// run: --incremental --check-invariants
// expect: FAILED
// run: --only-technique induction --max-k 2 --check-invariants
// expect: UNKNOWN
void assert(int);
int nondet_int(void);
char *strcpy(char *, const char *);

int main(void) {
  char name[12] = "";
  while (nondet_int())
    strcpy(name, "abcdefghij");
  assert(name[9] == 0);
}
