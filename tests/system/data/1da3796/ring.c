// A queue in a ring of four slots. With -DCAPACITY=5 it overwrites its oldest item.
#ifndef CAPACITY
#define CAPACITY 4
#endif

int __VERIFIER_nondet_int(void);
void reach_error(void);

struct ring {
  long items[4];
  unsigned first, count;
};

static void push(struct ring *ring, long item) {
  ring->items[(ring->first + ring->count++) % 4] = item;
}

static long pop(struct ring *ring) {
  ring->count--;
  return ring->items[ring->first++ % 4];
}

int main(void) {
  struct ring ring = {0};
  long pushed = 0, popped = 0;
  for (int step = 0; step < 7; step++) {
    if (__VERIFIER_nondet_int() && ring.count < CAPACITY)
      push(&ring, pushed++);
    else if (ring.count > 0 && pop(&ring) != popped++)
      reach_error();
  }
}
