// The allocation functions that are more than one instruction.
typedef __typeof__(sizeof 0) size_t;

void *realloc(void *block, size_t size) {
  // As in glibc, a size of zero frees. Freeing a block that is not freeable reports the fault.
  if ((block && size == 0) || !__ctrbmc_freeable(block)) {
    __builtin_free(block);
    return 0;
  }
  void *moved = __builtin_malloc(size);
  if (moved && block) {
    size_t old_size = __ctrbmc_object_size(block);
    __builtin_memcpy(moved, block, old_size < size ? old_size : size);
    __builtin_free(block);
  }
  return moved;
}

void *reallocarray(void *block, size_t count, size_t size) {
  size_t total;
  return __builtin_mul_overflow(count, size, &total) ? 0 : realloc(block, total);
}
