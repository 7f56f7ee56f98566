// Unformatted output. It goes nowhere, and any call may fail, as on a full disk.
typedef __typeof__(sizeof 0) size_t;

enum {
  EOF = -1,
};

static _Bool fails(void) {
  int error;
  __ctrbmc_assume(error >= 0);
  if (error) {
    *__errno_location() = error;
  }
  return error;
}

// What printing "%s" reads. glibc prints a null string as "(null)".
void __ctrbmc_read_string(const char *text) {
  if (text) {
    __builtin_strlen(text);
  }
}

int putchar(int character) {
  return fails() ? EOF : (unsigned char)character;
}

int putc(int character, void *stream) {
  return putchar(character);
}

int fputc(int character, void *stream) {
  return putchar(character);
}

int puts(const char *text) {
  size_t length = __builtin_strlen(text);
  return fails() ? EOF : (int)(length + 1);
}

int fputs(const char *text, void *stream) {
  __builtin_strlen(text);
  return fails() ? EOF : 1;
}

size_t fwrite(const void *items, size_t size, size_t count, void *stream) {
  if (size == 0 || count == 0) {
    return 0;
  }
  // An object has no holes, so reading both ends checks all of it.
  (void)((const char *)items)[0];
  (void)((const char *)items)[size * count - 1];
  size_t written;
  __ctrbmc_assume(written < count);
  return fails() ? written : count;
}

int fflush(void *stream) {
  return fails() ? EOF : 0;
}

void perror(const char *text) {
  __ctrbmc_read_string(text);
}
