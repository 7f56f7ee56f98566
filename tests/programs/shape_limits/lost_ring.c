// A ring is lost, though each of its elements is pointed to.
// run: --only-technique shape --no-malloc-may-fail --memory-leak-check
// expect: UNKNOWN
// run: --no-malloc-may-fail --memory-leak-check
// expect: FAILED
#include "../shapes/node.h"

int main(void) {
  Node *ring = make(0);
  ring->next = ring;
  while (maybe()) {
    Node *node = make(0);
    node->next = ring->next;
    ring->next = node;
  }
}
