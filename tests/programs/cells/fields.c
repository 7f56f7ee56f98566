// Fields of allocated structs, set in a callee, backwards; the twin spoils one cell.
// run: --only-technique cell --validate-passes --no-malloc-may-fail -DBUG=0
// expect: SUCCESSFUL
// run: --only-technique cell --validate-passes --no-malloc-may-fail --max-k 1 -DBUG=1
// expect: UNKNOWN
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

struct Item {
  int key;
  int value;
};

static void fill(struct Item *items, int count) {
  for (int i = count - 1; i >= 0; i--) {
    items[i].key = i;
    items[i].value = BUG && i == 654321 ? 0 : i + 1;
  }
}

int main(void) {
  int n = nondet_int();
  if (n < 1 || n > 1000000) {
    return 0;
  }
  struct Item *items = malloc(n * sizeof *items);
  fill(items, n);
  for (int i = 0; i < n; i++) {
    assert(items[i].key < items[i].value);
  }
}
