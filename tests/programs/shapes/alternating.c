// Elements alternate between two values.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include "node.h"

int main(void) {
  Node *x = NULL, *y = NULL, *z = NULL;
  int flag = 0;
  while (maybe()) {
    y = make(flag);
    flag = !flag;
    y->next = x;
    x = y;
  }
  for (y = x; y && y->next; y = y->next) {
    check(y->data != y->next->data);
  }
  while (x) {
    y = x->next;
    free(x);
    x = y;
  }
}
