// The builtins behind clang's <stdatomic.h>.
// run:
// expect: SUCCESSFUL
// run: -DOTHER
// expect: UNKNOWN
// output: __c11_atomic_fetch_max
#include <assert.h>

int main(void) {
  _Atomic int count;
  int items[3], expected = 5;
  int *_Atomic cursor = items;
  __c11_atomic_init(&count, 1);
  assert(__c11_atomic_fetch_add(&count, 2, 5) == 1 && __c11_atomic_load(&count, 5) == 3);
  assert(!__c11_atomic_compare_exchange_strong(&count, &expected, 7, 5, 5) && expected == 3);
  __c11_atomic_fetch_add(&cursor, 2, 5);
  assert(cursor == &items[2]);
#ifdef OTHER
  __c11_atomic_fetch_max(&count, 9, 5);
#endif
}
