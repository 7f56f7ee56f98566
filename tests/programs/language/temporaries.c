// Objects without a name, and those of statement expressions, die in time and no sooner.
// run: --validate-passes
// expect: SUCCESSFUL
// run: --validate-passes -DCASE=1
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=2
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=3
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=4
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=5
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=6
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=7
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=8
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=9
// expect: FAILED
// output: \[dereference\]
// run: --validate-passes -DCASE=10
// expect: FAILED
// output: \[dereference\]
#include <assert.h>
#include <stdarg.h>

struct box { int items[2]; };
static va_list kept;

static struct box make(int value) { return (struct box){{value, value}}; }
static int first(int *items) { return items[0]; }
static void keep(int count, ...) { va_start(kept, count); }

int main(void) {
  int *p = &(int){1};
  int flag = nondet_int() != 0;
  assert(first((flag ? make(2) : make(3)).items) == 3 - flag && *p == 1);
  for (int i = 0; flag && first(make(i).items) < 2; i++) assert(({ make(i); }).items[1] == i);
  if ((p = &(int){4})) assert(*p == 4);
  p = &flag;
#if CASE == 1
  p = ({ int inner = 1; &inner; });
#elif CASE == 2
  for (;;) ({ int inner = 1; p = &inner; break; });
#elif CASE == 3
  if (flag) p = &(int){1};
#elif CASE == 4
  while (!(p = (int[]){1, 2})) {}
#elif CASE == 5
  { p = &(int){1}; goto out; }
out:
#elif CASE == 6
  p = make(1).items;
#elif CASE == 7
  if (flag && (p = make(1).items)) return *p;
  return 0;
#elif CASE == 8
  keep(1, 2);
  return va_arg(kept, int);
#elif CASE == 9
  for (;;) p = make(1).items, ({ break; });
#elif CASE == 10
  (void)*(struct box *)p;
#endif
  return *p;
}
