// A tree with parent pointers grows at any leaf, and is freed from the leaves.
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
    z = make(0);
    z->inner = y;
    if (y->next) {
      y->prev = z;
    } else {
      y->next = z;
    }
  }
  y = x;
  while (y) {
    if (y->next) {
      y = y->next;
    } else if (y->prev) {
      y = y->prev;
    } else {
      z = y->inner;
      check(z || y == x);
      if (z && z->next == y) {
        z->next = NULL;
      } else if (z) {
        z->prev = NULL;
      }
      free(y);
      y = z;
    }
  }
}
