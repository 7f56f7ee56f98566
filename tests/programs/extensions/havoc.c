// A function without a body may be asked to write all that its arguments reach.
// run: -DCASE=1
// expect: SUCCESSFUL
// run: --havoc-undefined-functions --validate-passes
// expect: SUCCESSFUL
// run: --havoc-undefined-functions --validate-passes -DCASE=1
// expect: FAILED
// output: \[assertion\]
// run: --havoc-undefined-functions --validate-passes -DCASE=2
// expect: FAILED
// output: \[assertion\]
// run: --havoc-undefined-functions --validate-passes -DCASE=3
// expect: FAILED
// output: \[assertion\]
// run: --havoc-undefined-functions --validate-passes -DCASE=4
// expect: FAILED
// output: \[assertion\]
// run: --havoc-undefined-functions --validate-passes -DCASE=5
// expect: FAILED
// output: \[assertion\]
// run: --havoc-undefined-functions --validate-passes -DCASE=6
// expect: FAILED
// output: \[assertion\]
#include <assert.h>

struct node { int value; struct node *next; };
struct slice { int *items; };
int fill(int *target);
void untyped(void *target);
void listed(const char *format, ...);
void walk(struct node *list);
void by_value(struct slice slice);

int main(void) {
  int touched = 0, kept = 0;
  struct node second = {0}, first = {0, &second};
  struct slice slice = {&kept};
  int (*indirect)(int *) = fill;
  fill(&touched);
  fill(0);
  listed("%d", kept);
#if CASE == 1
  fill(&kept);
#elif CASE == 2
  untyped(&slice);
#elif CASE == 3
  listed("%p", &kept);
#elif CASE == 4
  walk(&first);
#elif CASE == 5
  by_value(slice);
#elif CASE == 6
  indirect(&kept);
#endif
  assert(kept == 0 && second.value == 0);
}
