// The strings of argv lie end to end, at any address.
// run:
// expect: FAILED
// alone: never proved
#include <assert.h>
#include <stdint.h>

int main(int argc, char **argv) {
  assert((uintptr_t)argv[0] % 2 == 0);
}
