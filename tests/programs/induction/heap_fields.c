// Two fields of a heap object stay equal, and a third stays as it was.
// run: --no-malloc-may-fail --only-technique induction
// expect: SUCCESSFUL
void assert(int);
unsigned nondet_uint(void);
void *malloc(unsigned long);

struct account {
  unsigned paid, booked, owner;
};

void pay(struct account *account, unsigned amount) {
  while (amount-- > 0) {
    account->paid++;
    account->booked++;
  }
  assert(account->paid == account->booked && account->owner == 5);
}

int main(void) {
  for (int i = 0; i < 2; i++) {
    struct account *account = malloc(sizeof *account);
    account->paid = account->booked = 0;
    account->owner = 5;
    pay(account, nondet_uint());
  }
}
