// A promoted field that nothing sets still holds any value, also through a copy.
// run: --incremental --validate-passes -DBUG=0
// expect: SUCCESSFUL
// run: --incremental --validate-passes -DBUG=1
// expect: FAILED
#include <assert.h>
#include <stdlib.h>

int nondet_int(void);

struct Pair {
  int first, second;
};

int main(void) {
  struct Pair pair;
  pair.first = 1;
  if (!BUG) {
    pair.second = 2;
  }
  struct Pair copy = pair;
  assert(copy.first + copy.second != 42);
}
