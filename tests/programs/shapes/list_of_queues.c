// Each element of a list points to both ends of a list of its own.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  while (maybe()) {
    y = make(0);
    y->next = x;
    x = y;
    x->prev = make(1);
    x->inner = x->prev;
    while (maybe()) {
      x->inner->prev = make(1);
      x->inner = x->inner->prev;
    }
  }
  while (x) {
    check(x->inner->prev == NULL);
    y = x->prev;
    while (y != x->inner) {
      z = y->prev;
      free(y);
      y = z;
    }
    free(y);
    y = x->next;
    free(x);
    x = y;
  }
}
