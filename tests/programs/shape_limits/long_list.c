// Only a long list shows the fault.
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
  int length = 0;
  for (; list; list = list->next) {
    length++;
    check(length != 40);
  }
}
