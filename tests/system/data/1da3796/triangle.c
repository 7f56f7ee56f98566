// Contraction puts a cut into this loop.
int __VERIFIER_nondet_int(void);
void reach_error(void);

int main(void) {
  int x = 1, y = 0;
  while (y < 1000 && __VERIFIER_nondet_int()) {
    x += y;
    y++;
  }
  if (x < y)
    reach_error();
}
