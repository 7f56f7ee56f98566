// From C files to one lowered program: preprocess, lex, parse, type, link and lower.
#pragma once

#include "ir/program.h"
#include "support/diagnostics.h"

typedef struct FrontendOptions {
  const char *const *files;
  size_t file_count;
  const char *const *preprocessor_arguments; // such as "-Iinclude" and "-DN=3"
  size_t preprocessor_argument_count;
  unsigned pointer_width;
  const char *entry; // its parameters get any values; main's meet the C standard's guarantees
  bool malloc_may_fail;
  bool nondet_volatile;           // each read of a volatile object gives any value
  bool havoc_undefined_functions; // a function without a body may write what its arguments reach
  // Calls of this function stay calls, even if it is an intrinsic. May be NULL.
  const char *error_function;
  // Each condition of a statement is one branch, even if it is constant or has effects.
  bool keeps_branches;
  FILE *token_dump; // or NULL
  FILE *ast_dump;   // or NULL
} FrontendOptions;

// Holds the functions that the entry can reach. Returns NULL after reporting bad input. Deeply
// nested input needs a stack of FRONTEND_STACK_BYTES.
Program *frontend_read(const FrontendOptions *options, Diagnostics *diagnostics);

enum {
  FRONTEND_STACK_BYTES = 256 << 20,
};
