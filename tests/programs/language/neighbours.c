// A last array member must not run into the next element or member, however it is reached.
// run: --no-malloc-may-fail
// expect: SUCCESSFUL
// run: --no-malloc-may-fail -DCASE=1
// expect: FAILED
// output: \[array-bounds\]
// run: --no-malloc-may-fail -DCASE=2
// expect: FAILED
// output: \[array-bounds\]
// run: --no-malloc-may-fail -DCASE=3
// expect: FAILED
// output: \[array-bounds\]
// run: --no-malloc-may-fail -DCASE=4
// expect: FAILED
// output: \[array-bounds\]
// run: --no-malloc-may-fail -DCASE=5
// expect: FAILED
// output: \[array-bounds\]
// run: --no-malloc-may-fail -DCASE=6
// expect: FAILED
// output: \[array-bounds\]
#include <stdlib.h>

struct item { int count; char text[4]; };
struct ends_with_item { int tag; struct item item; };
struct starts_with_item { struct item item; int tag; };
struct hack { int count; char text[1]; };
struct never_in_array { int count; char text[4]; };

static void set(void *item, int i) { ((struct item *)item)->text[i] = 1; }

int main(void) {
  struct item *heap = calloc(3, sizeof *heap), local[2];
  struct ends_with_item ends[2], *end = ends;
  struct starts_with_item starts;
  union { struct hack hack; char room[64]; } pool;
  struct hack hacks[2], *hack = hacks;
  struct never_in_array *larger = malloc(2 * sizeof *larger);
  struct item *past = &local[2];
  hack->count = 0;
  hack = &pool.hack;
  hack->text[20] = larger->text[11] = 1;
  set(heap + 2, 3);
#if CASE == 1
  set(heap, 4);
#elif CASE == 2
  set(heap + 1, 4);
#elif CASE == 3
  set(&end->item, 4);
#elif CASE == 4
  set(&starts, 4);
#elif CASE == 5
  set(&local, 4);
#elif CASE == 6
  int *count = &local[2].count;
#endif
}
