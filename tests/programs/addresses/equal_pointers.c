// Pointers into different objects can be equal: objects may touch, a new one may take the place of
// a dead one, and an input may be any address.
// run: -DCASE=1
// expect: FAILED
// alone: never proved
// run: -DCASE=2
// expect: FAILED
// alone: never proved
// run: -DCASE=3
// expect: FAILED
// alone: never proved
// run: -DCASE=4
// expect: FAILED
// alone: never proved
// run: -DCASE=5
// expect: FAILED
// alone: never proved
// run: -DCASE=6
// expect: FAILED
// output: invalid write to \*guess
// run: -DCASE=7
// expect: FAILED
// alone: never proved
// run: -DCASE=8
// expect: FAILED
// alone: never proved
// run: -DCASE=9
// expect: FAILED
// alone: never proved
// run: -DCASE=10 --only-technique bounded
// expect: FAILED
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

int nondet_int(void);
int *look_up(void);
int first[4], second[4];

static int *address_of_local(void) {
  int local;
  int *volatile kept = &local;
  return kept;
}

struct node {
  struct node *next;
  long value;
};

int main(void) {
#if CASE == 1
  assert(first + 4 != second);
#elif CASE == 2
  int *old = malloc(sizeof(int));
  free(old);
  int *fresh = malloc(sizeof(int));
  assert(!fresh || fresh != old);
#elif CASE == 3
  int *old = malloc(sizeof(int));
  uintptr_t address = (uintptr_t)old;
  free(old);
  int *fresh = malloc(sizeof(int));
  assert(!fresh || (uintptr_t)fresh != address);
#elif CASE == 4
  assert(address_of_local() != address_of_local());
#elif CASE == 5
  assert(look_up() != &first[1]);
#elif CASE == 6
  int *guess = look_up();
  if (guess == first) {
    *guess = 1;
  }
#elif CASE == 7
  // The same after a list of any length.
  struct node *list = 0;
  do {
    struct node *node = malloc(sizeof *node);
    if (!node) {
      return 0;
    }
    node->next = list;
    list = node;
  } while (nondet_int());
  assert(list + 1 != list->next);
#elif CASE == 8
  // The write reaches the new block through the address of the old one.
  int *old = malloc(sizeof(int));
  uintptr_t address = (uintptr_t)old;
  free(old);
  int *fresh = calloc(1, sizeof(int));
  if (fresh && (uintptr_t)fresh == address) {
    *(int *)address = 1;
    assert(*fresh == 0);
  }
#elif CASE == 9
  int *cursor = first;
  while (cursor != first + 4) {
    cursor++;
  }
  assert(cursor != second);
#elif CASE == 10
  assert((void *)look_up() != (void *)address_of_local);
#endif
}
