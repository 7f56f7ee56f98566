// Operands go in gcc's order where that is plain, and otherwise in both.
// run: --validate-passes
// expect: SUCCESSFUL
// run: --validate-passes -DCASE=1
// expect: FAILED
// run: --validate-passes -DCASE=2
// expect: FAILED
// run: --validate-passes -DCASE=3
// expect: FAILED
// run: --validate-passes -DCASE=4
// expect: FAILED
#include <assert.h>

int g, other, table[4], *p = &table[3];
struct pair { int x, y; } pair;

static int step(void) { return g++, ++*p, pair.x++, 0; }
static int next(void) { return ++g; }
static int same(int value) { return value; }
static int first_of(int ignored, struct pair value) { return value.x; }

int main(void) {
  assert(g + step() == 1);
  assert(*p + step() == 1);
  assert(first_of(step(), pair) == 3);
  table[step()] = g;
  assert(table[0] == 4);
  g = 0;
  table[g] = same(next());
  assert(table[1] == 1);
  struct pair made = {.y = next(), .x = g};
  assert(made.x == 1 && made.y == 2);
  assert(-other + step() == 0 && g - same(1) == 2);
#if CASE == 1
  assert(-g + step() == -3);
#elif CASE == 2
  assert(-g + step() == -4);
#elif CASE == 3
  assert(-next() + next() == 1);
#elif CASE == 4
  assert(-next() + next() == -1);
#endif
}
