// Counted in bytes, the first call closes where the second does when counted in characters.
int nondet_int(void);
void reach_error(void);

int main(void) {
  /* éééééééééééééééééé */ int a = nondet_int(), b = nondet_int();
  if (a == 3 && b == 4) {
    reach_error();
  }
}
