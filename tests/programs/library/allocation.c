// Oversized requests fail, and realloc keeps its block when it fails.
// run: --memory-leak-check
// expect: SUCCESSFUL
// run: --memory-leak-check --32
// expect: SUCCESSFUL
// run: --no-malloc-may-fail
// expect: FAILED
// output: violated: !.*alloc\(
// run: --memory-leak-check -DLOSES
// expect: FAILED
// output: never freed
#include <assert.h>
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>

size_t nondet_size(void);

int main(void) {
  size_t size = nondet_size();
  if (size > PTRDIFF_MAX) {
    assert(!malloc(size) && errno == ENOMEM);
    assert(!calloc(size, 1) && !aligned_alloc(8, size) && !realloc(0, size));
  }
  int **table = malloc(sizeof *table);
  if (!table) {
    return 0;
  }
  int *item = *table = malloc(sizeof *item);
  errno = 0;
  assert(!reallocarray(table, SIZE_MAX, 2) && errno == ENOMEM);
  assert(!realloc(table, SIZE_MAX) && *table == item);
  item = 0;
  int **larger = realloc(table, 2 * sizeof *table);
#ifdef LOSES
  table = larger;
  if (!table) {
    return 0;
  }
#endif
  table = larger ? larger : table;
  free(*table);
  free(table);
}
