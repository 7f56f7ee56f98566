// Unformatted output. It goes nowhere, and always succeeds.
typedef __typeof__(sizeof 0) size_t;

// What printing "%s" reads. glibc prints a null string as "(null)".
void __ctrbmc_read_string(const char *text) {
  if (text) {
    __builtin_strlen(text);
  }
}

int putchar(int character) {
  return (unsigned char)character;
}

int putc(int character, void *stream) {
  return (unsigned char)character;
}

int fputc(int character, void *stream) {
  return (unsigned char)character;
}

int puts(const char *text) {
  return __builtin_strlen(text) + 1;
}

int fputs(const char *text, void *stream) {
  __builtin_strlen(text);
  return 1;
}

size_t fwrite(const void *items, size_t size, size_t count, void *stream) {
  if (size == 0 || count == 0) {
    return 0;
  }
  // An object has no holes, so reading both ends checks all of it.
  (void)((const char *)items)[0];
  (void)((const char *)items)[size * count - 1];
  return count;
}

int fflush(void *stream) {
  return 0;
}

void perror(const char *text) {
  __ctrbmc_read_string(text);
}
