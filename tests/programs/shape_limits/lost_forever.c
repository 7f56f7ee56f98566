// An object is lost in an execution that never ends.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: UNKNOWN
#include "../shapes/node.h"

int main(void) {
  Node *list = NULL;
  while (maybe()) {
    Node *node = make(0);
    node->next = list;
    list = node;
  }
  for (;;) {
    if (list) {
      list = list->next;
    }
  }
}
