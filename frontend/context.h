// What all steps of the front end share: storage, interned names, and the way out on bad input.
#pragma once

#include "frontend/frontend.h"
#include "frontend/lex/name.h"

#include <setjmp.h>

// The stated limits; docs/c-support.md lists them.
enum {
  LIMIT_PARSER_STACK = 200000, // symbols of constructs that are still open
  LIMIT_TREE_DEPTH = 150000,   // operators and statements within each other
  LIMIT_TYPE_DEPTH = 1000,
  LIMIT_INITIALIZER_VALUES = 1 << 24,
};

// Everything but the program lives in `arena`, so an error can unwind without leaking.
typedef struct Context {
  const FrontendOptions *options;
  Diagnostics *diagnostics;
  Program *program;
  Arena arena;
  NameTable names;
  Map initialised_records; // of typing/initializer.c; kept here to be freed after an error too
  jmp_buf failure;
} Context;

// Reports the error and unwinds to frontend_read().
__attribute__((format(printf, 3, 4))) _Noreturn void
context_error(Context *context, Location location, const char *format, ...);
// Unwinds after an error that is already reported.
_Noreturn void context_fail(Context *context);

Name *context_name(Context *context, const char *text);

// Appends to a VECTOR whose items live in the context's arena.
#define CONTEXT_PUSH(context, vector, ...)                                                         \
  do {                                                                                             \
    __typeof__(*(vector)->items) context_pushed = (__VA_ARGS__);                                   \
    if ((vector)->count == (vector)->capacity) {                                                   \
      (vector)->items =                                                                            \
          context_grow((context), (vector)->items, &(vector)->capacity, sizeof(context_pushed));   \
    }                                                                                              \
    (vector)->items[(vector)->count++] = context_pushed;                                           \
  } while (0)

void *context_grow(Context *context, const void *items, size_t *capacity, size_t item_size);
