// Elements stay below a running maximum.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  int most = 0;
  while (maybe()) {
    y = make(maybe());
    y->next = x;
    x = y;
    if (y->data > most) {
      most = y->data;
    }
  }
  for (y = x; y; y = y->next) {
    check(y->data <= most);
  }
  while (x) {
    y = x->next;
    free(x);
    x = y;
  }
}
