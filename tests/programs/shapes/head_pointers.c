// Each element of a doubly linked list points to the first.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  x = z = make(0);
  x->inner = x;
  while (maybe()) {
    y = make(1);
    y->inner = x;
    y->prev = z;
    z->next = y;
    z = y;
  }
  x = NULL;
  for (y = z; y; y = y->prev) {
    check(y->inner == z->inner);
    check(y->inner->data == 0);
  }
  x = z->inner;
  while (x) {
    y = x->next;
    free(x);
    x = y;
  }
}
