// The printf family, on top of format.c. The front end calls the `unseen` forms where the result is
// not used.
typedef __typeof__(sizeof 0) size_t;
typedef __typeof__(L'a') wchar_t;
typedef __builtin_va_list va_list;

enum {
  E2BIG = 7,
};

void __ctrbmc_print_unseen(const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  __ctrbmc_vprint_unseen(format, arguments);
}

void __ctrbmc_vfprint_unseen(void *stream, const char *format, va_list arguments) {
  __ctrbmc_check_stream(stream);
  __ctrbmc_vprint_unseen(format, arguments);
}

void __ctrbmc_fprint_unseen(void *stream, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  __ctrbmc_vfprint_unseen(stream, format, arguments);
}

int vsnprintf(char *buffer, size_t size, const char *format, va_list arguments) {
  return __ctrbmc_format(buffer, size, format, arguments);
}

int vsprintf(char *buffer, const char *format, va_list arguments) {
  return vsnprintf(buffer, (size_t)-1, format, arguments);
}

// A program that checks the count is not blamed for a full disk, but is not proved either.
int vprintf(const char *format, va_list arguments) {
  int count = vsnprintf(0, 0, format, arguments);
  _Bool fails;
  if (fails) {
    __ctrbmc_unsupported("the result of a printf that fails");
  }
  return count;
}

int vfprintf(void *stream, const char *format, va_list arguments) {
  __ctrbmc_check_stream(stream);
  if (__ctrbmc_is_stdin(stream)) {
    __ctrbmc_unsupported("the result of printing to stdin");
  }
  return vprintf(format, arguments);
}

int snprintf(char *buffer, size_t size, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vsnprintf(buffer, size, format, arguments);
}

int sprintf(char *buffer, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vsprintf(buffer, format, arguments);
}

// The same two, for the calls that frontend/typing/intrinsics/plain_format.c vouches for.
int __ctrbmc_snprintf(char *buffer, size_t size, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return __ctrbmc_format(buffer, size, format, arguments);
}

int __ctrbmc_sprintf(char *buffer, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return __ctrbmc_format(buffer, (size_t)-1, format, arguments);
}

int printf(const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vprintf(format, arguments);
}

int fprintf(void *stream, const char *format, ...) {
  va_list arguments;
  __builtin_va_start(arguments, format);
  return vfprintf(stream, format, arguments);
}

// Only for a format and a result that are plain ASCII, where narrow and wide text agree.
int swprintf(wchar_t *buffer, size_t size, const wchar_t *format, ...) {
  size_t length = __builtin_wcslen(format);
  char *narrow = __builtin_alloca(length + 1);
  for (size_t i = 0; i <= length; i++) {
    if (format[i] < 0 || format[i] > '\177') {
      __ctrbmc_unsupported("swprintf of text that is not ASCII");
    }
    narrow[i] = format[i];
  }
  va_list arguments;
  __builtin_va_start(arguments, format);
  char *text = __builtin_alloca(size);
  size_t count = vsnprintf(text, size, narrow, arguments);
  // Before version 2.37, glibc neither ends a text that it cuts nor sets errno.
  _Bool is_old;
  size_t written = count < size ? count + 1 : size - (is_old && size > 1);
  if (count >= size && !is_old) {
    *__errno_location() = E2BIG;
  }
  for (size_t i = 0; i < written; i++) {
    if (text[i] < 0) {
      __ctrbmc_unsupported("swprintf of text that is not ASCII");
    }
    buffer[i] = text[i];
  }
  __ctrbmc_rely(!__ctrbmc_overlap(buffer, written * sizeof *buffer, format,
                                  (length + 1) * sizeof *format),
                "the format and target of swprintf overlap");
  return count < size ? (int)count : -1;
}
