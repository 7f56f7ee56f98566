// A doubly linked list is changed in the middle, and freed from its end.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  x = z = make(0);
  while (maybe()) {
    z->next = make(0);
    z->next->prev = z;
    z = z->next;
  }
  y = z;
  while (y->prev && maybe()) {
    y = y->prev;
  }
  if (y->prev && y->next) {
    y->prev->next = y->next;
    y->next->prev = y->prev;
    free(y);
  }
  for (y = x; y->next; y = y->next) {
    check(y->next->prev == y);
  }
  check(y == z);
  x = NULL;
  while (z) {
    y = z->prev;
    free(z);
    z = y;
  }
}
