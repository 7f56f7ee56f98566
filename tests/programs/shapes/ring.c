// A doubly linked ring grows anywhere, and is walked both ways.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  x = make(1);
  x->next = x;
  x->prev = x;
  while (maybe()) {
    y = x;
    while (maybe()) {
      y = y->prev;
    }
    z = make(0);
    z->next = y->next;
    z->prev = y;
    y->next->prev = z;
    y->next = z;
  }
  for (y = x->next; y != x; y = y->next) {
    check(y->data == 0);
    check(y->prev->next == y);
  }
  while (x->prev != x) {
    y = x->prev;
    x->prev = y->prev;
    free(y);
  }
  free(x);
}
