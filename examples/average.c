// The mean of two numbers lies between them. Or does it?
#include <assert.h>

unsigned nondet_uint(void);

static unsigned average(unsigned a, unsigned b) {
  return (a + b) / 2;
}

int main(void) {
  unsigned low = nondet_uint();
  unsigned high = nondet_uint();
  if (low <= high) {
    unsigned middle = average(low, high);
    assert(low <= middle && middle <= high);
  }
}
