// The least int divided by -1 traps, and a negative number must not be shifted left.
// run: -DRESULT=least/minus_one
// expect: FAILED
// output: least value by -1 \[division-by-zero\]
// run: -DRESULT=least%minus_one
// expect: FAILED
// run: -DRESULT=least/minus_one --signed-overflow-check
// expect: FAILED
// output: \[overflow\]
// run: -DRESULT=least/minus_one --no-div-by-zero-check
// expect: SUCCESSFUL
// run: -DRESULT=(least+1)/minus_one
// expect: FAILED
// output: \[assertion\]
// run: -DRESULT=minus_one<<1 --undefined-shift-check
// expect: FAILED
// output: negative number \[shift\]
#include <assert.h>
#include <limits.h>

int main(void) {
  int least = INT_MIN, minus_one = -1;
  int result = RESULT;
  assert(result == 5);
}
