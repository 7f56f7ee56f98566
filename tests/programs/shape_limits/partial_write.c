// One byte of a number is overwritten.
// run: --only-technique shape --no-malloc-may-fail
// expect: UNKNOWN
// run: --no-malloc-may-fail
// expect: FAILED
#include "../shapes/node.h"

int main(void) {
  Node *list = NULL;
  while (maybe()) {
    Node *node = make(0);
    node->next = list;
    list = node;
  }
  for (Node *node = list; node; node = node->next) {
    ((char *)&node->data)[1] = maybe();
  }
  for (Node *node = list; node; node = node->next) {
    check(node->data == 0);
  }
}
