// The growth policy behind the vector macros.
#include "support/vector.h"

#include "support/memory.h"

#include <string.h>

void *vector_grow(void *items, size_t *capacity, size_t wanted, size_t item_size) {
  size_t doubled = *capacity ? 2 * *capacity : 2;
  *capacity = wanted > doubled ? wanted : doubled;
  return memory_resize(items, *capacity, item_size);
}

void *vector_resize(void *items, size_t *count, size_t *capacity, size_t wanted, size_t item_size) {
  if (wanted > *capacity) {
    items = vector_grow(items, capacity, wanted, item_size);
  }
  if (wanted > *count) {
    memset((char *)items + *count * item_size, 0, (wanted - *count) * item_size);
  }
  *count = wanted;
  return items;
}
