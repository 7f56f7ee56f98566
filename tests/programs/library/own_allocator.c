// As in glibc, strdup allocates with the program's own malloc.
// run: -DCALLS=1
// expect: SUCCESSFUL
// run: -DCALLS=0
// expect: FAILED
#include <assert.h>
#include <string.h>

static char pool[16];
static int calls;

void *malloc(size_t size) {
  calls++;
  return size <= sizeof pool ? pool : 0;
}

int main(void) {
  char *copy = strdup("ab");
  assert(copy[1] == 'b' && calls == CALLS);
}
