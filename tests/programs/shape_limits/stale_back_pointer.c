// A back pointer is left to dangle in the middle of a list.
// run: --only-technique shape --no-malloc-may-fail
// expect: UNKNOWN
// run: --no-malloc-may-fail
// expect: FAILED
#include "../shapes/node.h"

int main(void) {
  Node *first = make(0);
  Node *last = first;
  while (maybe()) {
    last->next = make(0);
    last->next->prev = last;
    last = last->next;
  }
  Node *node = first;
  while (node->next && maybe()) {
    node = node->next;
  }
  if (node->prev && node->prev->prev && node->next && node->next->next) {
    node->prev->next = node->next;
    free(node);
  }
  while (last) {
    last = last->prev;
  }
}
