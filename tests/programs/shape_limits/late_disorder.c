// The first elements are within a bound, but later ones need not be.
// run: --only-technique shape --no-malloc-may-fail
// expect: UNKNOWN
// run: --no-malloc-may-fail
// expect: FAILED
#include "../shapes/node.h"

int main(void) {
  Node *list = NULL;
  int bound = maybe();
  while (maybe()) {
    int data = maybe();
    if (data <= bound || (list && list->next && list->next->next && list->next->next->next)) {
      Node *node = make(data);
      node->next = list;
      list = node;
    }
  }
  for (; list; list = list->next) {
    check(list->data <= bound);
  }
}
