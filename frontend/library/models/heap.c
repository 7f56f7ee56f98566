// The allocation functions that are more than one instruction.
typedef __typeof__(sizeof 0) size_t;

enum {
  ENOMEM = 12,
};

// The old block dies before the new one is made, so the new one may get its address.
void *realloc(void *block, size_t size) {
  // As in glibc, a size of zero frees. Freeing a block that is not freeable reports the fault.
  if ((block && size == 0) || !__ctrbmc_freeable(block)) {
    __builtin_free(block);
    return 0;
  }
  if (__ctrbmc_allocation_fails(size)) {
    return 0;
  }
  size_t old_size = __ctrbmc_object_size(block);
  size_t kept = old_size < size ? old_size : size;
  void *held = __builtin_alloca(kept);
  __ctrbmc_copy(held, block, kept);
  __builtin_free(block);
  return __ctrbmc_copy(__ctrbmc_allocate(size), held, kept);
}

void *reallocarray(void *block, size_t count, size_t size) {
  size_t total;
  if (__builtin_mul_overflow(count, size, &total)) {
    *__errno_location() = ENOMEM;
    return 0;
  }
  return realloc(block, total);
}
