// Fills memory with any bytes, as a new object has them.
typedef __typeof__(sizeof 0) size_t;

void __ctrbmc_overwrite(void *start, size_t size) {
  __builtin_memmove(start, __builtin_alloca(size), size);
}

void __VERIFIER_nondet_memory(void *start, size_t size) {
  __ctrbmc_overwrite(start, size);
}
