// Each element of a doubly linked list heads a ring of its own.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  while (maybe()) {
    y = make(1);
    y->inner = y;
    y->next = x;
    if (x) {
      x->prev = y;
    }
    x = y;
    while (maybe()) {
      z = make(2);
      z->inner = y->inner;
      y->inner = z;
    }
  }
  while (x) {
    y = x->inner;
    while (y != x) {
      check(y->data == 2);
      z = y->inner;
      free(y);
      y = z;
    }
    y = x->next;
    free(x);
    x = y;
  }
}
