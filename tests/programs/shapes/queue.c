// A queue with its ends in a header, whose elements may own an object.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  x = calloc(1, sizeof(Node));
  while (maybe()) {
    if (maybe()) {
      y = make(0);
      if (maybe()) {
        y->inner = make(2);
        y->data = 1;
      }
      if (x->prev) {
        x->prev->next = y;
      } else {
        x->next = y;
      }
      x->prev = y;
    } else if (x->next) {
      y = x->next;
      x->next = y->next;
      if (!x->next) {
        check(x->prev == y);
        x->prev = NULL;
      }
      if (y->data) {
        check(y->inner->data == 2);
        free(y->inner);
      }
      free(y);
    }
  }
  while (x) {
    y = x->next;
    free(x->inner);
    free(x);
    x = y;
  }
}
