// Fills memory with any bytes, as a new object has them.
typedef __typeof__(sizeof 0) size_t;

void __ctrbmc_overwrite(void *start, size_t size) {
  __builtin_memmove(start, __builtin_alloca(size), size);
}

void __VERIFIER_nondet_memory(void *start, size_t size) {
  __ctrbmc_overwrite(start, size);
}

// What an overlap that is not checked leaves in the target: any bytes, as far as the object goes.
// To give up instead would make every proof depend on where the pointers lead.
void __ctrbmc_spoil(void *start, size_t most) {
  size_t rest = __ctrbmc_object_size(start) - __ctrbmc_offset(start);
  size_t size = !__ctrbmc_writable(start, 1) ? 0 : rest < most ? rest : most;
  __ctrbmc_copy(start, __builtin_alloca(size), size);
}
