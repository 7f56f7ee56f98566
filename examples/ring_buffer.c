// A queue that is used for ever. No bound covers that, so the proof needs an invariant.
#include <assert.h>

#define CAPACITY 8

int nondet_int(void);

int main(void) {
  int items[CAPACITY];
  int head = 0, tail = 0, count = 0;
  for (;;) {
    if (nondet_int() && count < CAPACITY) {
      items[tail] = nondet_int();
      tail = (tail + 1) % CAPACITY;
      count++;
    } else if (count > 0) {
      items[head] = 0;
      head = (head + 1) % CAPACITY;
      count--;
    }
    assert(0 <= count && count <= CAPACITY);
  }
}
