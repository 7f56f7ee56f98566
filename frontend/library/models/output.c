// Unformatted output. It goes nowhere, and any call may fail, as on a full disk.
typedef __typeof__(sizeof 0) size_t;

enum {
  EOF = -1,
  EBADF = 9,
};

static _Bool fails_on(void *stream) {
  __ctrbmc_check_stream(stream);
  if (__ctrbmc_is_stdin(stream)) {
    *__errno_location() = EBADF;
    return 1;
  }
  return __ctrbmc_write_fails();
}

// Returns whether there is a string to read. Otherwise glibc prints "(null)".
_Bool __ctrbmc_check_printed(const void *text) {
  __ctrbmc_require(text, "a null pointer is printed as a string");
  return text;
}

static _Bool has_arguments;

void __ctrbmc_note_arguments(void) {
  has_arguments = 1;
}

// Reads a string whose length does not matter. One in an object that ends with a zero needs no
// loop. The last byte of a buffer is often uninitialised, and looking at it would bring a choice
// into runs that have none, so that is done only where argv has brought many.
void __ctrbmc_read_to_end(const char *text) {
  if ((has_arguments || !__ctrbmc_writable(text, 1)) && __ctrbmc_readable(text, 1) &&
      !text[__ctrbmc_object_size(text) - __ctrbmc_offset(text) - 1]) {
    return;
  }
  __ctrbmc_strlen(text);
}

// What printing "%s" reads.
void __ctrbmc_read_string(const char *text) {
  if (__ctrbmc_check_printed(text)) {
    __ctrbmc_read_to_end(text);
  }
}

// Where "%s" is all of the format, gcc calls puts, fputs or strcpy, which do not look for null.
void __ctrbmc_read_lone_string(const char *text) {
  __ctrbmc_check_printed(text);
  __ctrbmc_read_to_end(text);
}

int putchar(int character) {
  return __ctrbmc_write_fails() ? EOF : (unsigned char)character;
}

int fputc(int character, void *stream) {
  return fails_on(stream) ? EOF : (unsigned char)character;
}

int putc(int character, void *stream) {
  return fputc(character, stream);
}

int puts(const char *text) {
  size_t length = __ctrbmc_strlen(text);
  return __ctrbmc_write_fails() ? EOF : (int)(length + 1);
}

int fputs(const char *text, void *stream) {
  __ctrbmc_read_to_end(text);
  if (!*text) {
    __ctrbmc_check_stream(stream);
    return 1;
  }
  return fails_on(stream) ? EOF : 1;
}

size_t fwrite(const void *items, size_t size, size_t count, void *stream) {
  if (size * count == 0) {
    __ctrbmc_check_stream(stream);
    return 0;
  }
  __ctrbmc_check_access(__ctrbmc_readable(items, size * count),
                        "use of a block that is invalid or smaller than its given size");
  size_t written;
  __ctrbmc_assume(written < count);
  return !fails_on(stream) ? count : __ctrbmc_is_stdin(stream) ? 0 : written;
}

int fflush(void *stream) {
  __ctrbmc_check_flushed(stream);
  return __ctrbmc_write_fails() ? EOF : 0;
}

void perror(const char *text) {
  if (text) {
    __ctrbmc_read_to_end(text);
  }
  __ctrbmc_may_fail_writing();
}
