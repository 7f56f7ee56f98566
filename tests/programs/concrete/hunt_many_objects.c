// Dead objects are recycled, but a pointer to one never comes back to life.
// run: --only-technique hunt --no-malloc-may-fail --timeout 20
// expect: FAILED
// output: hunt_many_objects.c:18:.*violated
#include <stdlib.h>

int main(void) {
  int *first = malloc(sizeof *first);
  free(first);
  int *last = NULL;
  for (int i = 0; i < 200000; i++) {
    free(last);
    last = malloc(sizeof *last);
    *last = i;
  }
  int sum = *last;
  free(last);
  return sum + *first;
}
