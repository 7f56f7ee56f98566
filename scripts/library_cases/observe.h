// What the cases of check_library.py use. native.h and modelled.h each give it a meaning.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <complex.h>
#include <ctype.h>
#include <errno.h>
#include <fenv.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#include <wchar.h>

#undef I

char *gets(char *buffer);

// glibc's value must be the only one that the model can give.
static void see(unsigned long long value);
// glibc's value must be one that the model can give.
static void allow(unsigned long long value);

#define BLOCK(type, name, count, ...)                                                              \
  type *name = PLACE(((type[]){__VA_ARGS__}), (count) * sizeof(type))
#define OFFSET(pointer, base) offset_in(pointer, base)
#define SIGN(value) sign_of(value)

static long offset_in(const void *pointer, const void *base) {
  return pointer ? (const char *)pointer - (const char *)base : -1;
}

static int sign_of(int value) {
  allow(value);
  return (value > 0) - (value < 0);
}

static void see_bytes(const void *start, size_t size) {
  for (size_t i = 0; i < size; i++) {
    see(((const unsigned char *)start)[i]);
  }
}

static void see_real(long double value) {
  union {
    long double value;
    struct {
      unsigned long long significand;
      unsigned short exponent;
    } parts;
  } number = {value == value ? value : 0};
  see(value == value);
  see(number.parts.significand);
  see(number.parts.exponent);
}

static int compare_tens(const void *left, const void *right) {
  return *(const char *)left / 10 - *(const char *)right / 10;
}

// `with_vprintf(...)` passes its further arguments to vprintf as a list.
#define WITH_LIST(function, parameters, ...)                                                       \
  static int with_##function parameters {                                                          \
    va_list list;                                                                                  \
    va_start(list, format);                                                                        \
    int result = function(__VA_ARGS__, list);                                                      \
    va_end(list);                                                                                  \
    return result;                                                                                 \
  }

WITH_LIST(vprintf, (const char *format, ...), format)
WITH_LIST(vfprintf, (FILE * stream, const char *format, ...), stream, format)
WITH_LIST(vsprintf, (char *text, const char *format, ...), text, format)
WITH_LIST(vsnprintf, (char *text, size_t size, const char *format, ...), text, size, format)
WITH_LIST(vscanf, (const char *format, ...), format)
WITH_LIST(vfscanf, (FILE * stream, const char *format, ...), stream, format)
WITH_LIST(vsscanf, (const char *text, const char *format, ...), text, format)
