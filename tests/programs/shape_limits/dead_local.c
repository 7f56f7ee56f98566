// Elements point to a variable whose function has returned.
// run: --only-technique shape --no-malloc-may-fail
// expect: UNKNOWN
// run: --no-malloc-may-fail
// expect: FAILED
#include "../shapes/node.h"

static Node *build(void) {
  Node local = {0};
  Node *list = NULL;
  while (maybe()) {
    Node *node = make(0);
    node->inner = &local;
    node->next = list;
    list = node;
  }
  return list;
}

int main(void) {
  Node *list = build();
  if (list && list->next) {
    check(list->next->inner->data == 0);
  }
}
