// Exactly one element of a list is marked.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  x = make(0);
  while (maybe()) {
    y = make(0);
    y->next = x;
    x = y;
  }
  y = x;
  while (y->next && maybe()) {
    y = y->next;
  }
  y->data = 1;
  y = x;
  while (y->data != 1) {
    y = y->next;
  }
  for (y = y->next; y; y = y->next) {
    check(y->data == 0);
  }
  while (x) {
    y = x->next;
    free(x);
    x = y;
  }
}
