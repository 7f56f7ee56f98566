// What gcc and the linker decide is modelled, or gives UNKNOWN or an assumption.
// run: -DCASE=0
// expect: SUCCESSFUL
// run: -DCASE=1
// expect: UNKNOWN
// run: -DCASE=2
// expect: UNKNOWN
// run: -DCASE=3
// expect: FAILED
// run: -DCASE=4
// expect: FAILED
// run: -DCASE=5
// expect: SUCCESSFUL
// output: is volatile
// run: --havoc-undefined-functions -DCASE=6
// expect: SUCCESSFUL
// output: not to globals
// run: -DCASE=7
// expect: FAILED
// run: -DCASE=8
// expect: UNKNOWN
// run: -DCASE=9
// expect: SUCCESSFUL
// output: 'wrapped' has an initializer that overflows
#include <string.h>

int order;
void second(void) __attribute__((constructor));
__attribute__((constructor)) void first(void) { order = order * 10 + 1; }
void second(void) { order = order * 10 + 2; }

extern char edata, __bss_start;
volatile char device[4];
struct row { int cells[2]; } one, other;
void poll_device(void);
int calls;
__attribute__((pure)) int count(void) { return ++calls; }
__attribute__((const)) int twice(int x) { return 2 * x; }

int main(void) {
  char buffer[4];
  assert(order == 12 && __builtin_object_size(buffer, 0) == 4);
  assert(twice(2) == 4 && __builtin_choose_expr(__builtin_constant_p(order * 3), 0, 1));
#if CASE == 1
  assert(__builtin_object_size(buffer + 1, 0) != 3);
#elif CASE == 2
  assert(&edata != &__bss_start);
#elif CASE == 3
  int *cells = (order ? one : other).cells;
  return *cells;
#elif CASE == 4
  int *cells = (one = other).cells;
  return *cells;
#elif CASE == 5
  memcpy(buffer, (void *)device, 4);
#elif CASE == 6
  poll_device();
#elif CASE == 7
  assert(!__builtin_constant_p(order * 0));
#elif CASE == 8
  count();
  assert(calls == 1);
#elif CASE == 9
  static int wrapped = 2000000000 * 2;
  assert(wrapped < 0);
#endif
}
