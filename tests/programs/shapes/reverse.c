// A list is reversed in place.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  while (maybe()) {
    y = make(1);
    y->next = x;
    x = y;
  }
  while (x) {
    y = x->next;
    x->next = z;
    z = x;
    x = y;
  }
  x = z;
  for (y = x; y; y = y->next) {
    check(y->data == 1);
  }
  while (x) {
    y = x->next;
    free(x);
    x = y;
  }
}
