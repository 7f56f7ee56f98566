// stdlib.h.
// run: --32 --validate-passes --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
// run: --64 --validate-passes --no-malloc-may-fail --memory-leak-check
// expect: SUCCESSFUL
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <stdint.h>
#include <stdlib.h>

static int compare(const void *left, const void *right) {
  return *(const int *)left - *(const int *)right;
}

static int *numbers;
static void release(void) {
  void (*by_pointer)(void *) = free;
  by_pointer(numbers);
}

int main(void) {
  char *end;
  assert(strtol(" -0x1fz", &end, 0) == -31 && *end == 'z' && atoi("+12") == 12 && errno == 0);
  assert(strtoll("-9223372036854775809", 0, 10) == LLONG_MIN && errno == ERANGE);
  assert(strtoul("-1", 0, 8) == ULONG_MAX && div(-7, 2).rem == -1 && abs(-3) == 3);
  volatile size_t huge = SIZE_MAX / 2;
  assert(!calloc(huge, 4));
  numbers = calloc(2, sizeof(int));
  numbers[0] = 9;
  numbers = realloc(numbers, 3 * sizeof(int));
  numbers[2] = 4;
  qsort(numbers, 3, sizeof(int), compare);
  assert(numbers[0] == 0 && bsearch(&(int){9}, numbers, 3, sizeof(int), compare) == numbers + 2);
  atexit(release);
  exit(0);
}
