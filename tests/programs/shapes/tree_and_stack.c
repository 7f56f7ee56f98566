// A tree is freed with a stack whose elements look like its own.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  x = make(0);
  while (maybe()) {
    y = x;
    while (y->next && y->prev) {
      y = maybe() ? y->next : y->prev;
    }
    if (y->next) {
      y->prev = make(0);
    } else {
      y->next = make(0);
    }
  }
  z = calloc(1, sizeof(Node));
  z->prev = x;
  while (z) {
    y = z;
    z = z->next;
    x = y->prev;
    free(y);
    if (x->next) {
      y = make(0);
      y->prev = x->next;
      y->next = z;
      z = y;
    }
    if (x->prev) {
      y = make(0);
      y->prev = x->prev;
      y->next = z;
      z = y;
    }
    free(x);
  }
}
