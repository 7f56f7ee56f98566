// Complex numbers and vectors.
// run: --32 --validate-passes
// expect: SUCCESSFUL
// run: --64 --validate-passes
// expect: SUCCESSFUL
#include <assert.h>

typedef int Vector __attribute__((vector_size(16)));
_Complex double unit = 2.0 + 1.0i;

int main(void) {
  _Complex float number = unit * unit - 1;
  assert(__real__ number == 2 && __imag__ number == 4 && ~number == 2 - 4.0i);
  number /= 2;
  __imag__ number += 1;
  assert(number == 1 + 3.0i && (double)number == 1 && !!number);
  Vector vector = {1, 2, 3};
  vector = vector * 2 + (vector > 1);
  assert(vector[0] == 2 && vector[1] == 3 && vector[2] == 5 && vector[3] == 0);
}
