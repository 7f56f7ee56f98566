// Checked allocation.
#include "support/memory.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void memory_exhausted(void) {
  kill(getpid(), MEMORY_EXHAUSTED_SIGNAL);
  for (;;) {
    pause();
  }
}

void *memory_allocate(size_t count, size_t size) {
  void *block = calloc(count ? count : 1, size ? size : 1);
  if (!block) {
    memory_exhausted();
  }
  return block;
}

void *memory_resize(void *block, size_t count, size_t size) {
  void *resized = reallocarray(block, count ? count : 1, size ? size : 1);
  if (!resized) {
    memory_exhausted();
  }
  return resized;
}

void *memory_duplicate(const void *block, size_t count, size_t size) {
  void *copy = memory_resize(NULL, count, size);
  if (count > 0) {
    memcpy(copy, block, count * size);
  }
  return copy;
}
